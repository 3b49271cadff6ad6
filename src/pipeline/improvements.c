#include "pipeline/improvements.h"

#include "base/options.h"
#include "pipeline/plan.h"

static const struct {
    const char *part, *tools, *options;
} IMPROVEMENTS[] = {
    {"threshold", "tts-threshold", "--sample-cells 4000000"},
    {"gram", "tts-spectral|tts-scree", "--scale auto --doc-weights capped --precision rough"},
    {"spectral", "tts-spectral", "--divisor auto"},
    {"vertex", "tts-vertex", "--method auto --polish 0"},
    {"refine", "tts-refine", "--leave-out auto --starts auto --tolerance 0.004"},
};

void describe_recipe(Buffer *text) {
    for (size_t i = 0; i < COUNT_OF(IMPROVEMENTS); i++)
        buffer_format(text, "%s %s\n", IMPROVEMENTS[i].part, IMPROVEMENTS[i].options);
}

void add_improvements(TextList *arguments, const char *tool) {
    for (size_t i = 0; i < COUNT_OF(IMPROVEMENTS); i++)
        if (choice_position(IMPROVEMENTS[i].tools, tool) >= 0)
            add_split(arguments, IMPROVEMENTS[i].options);
}
