#include "pipeline/plan/recipe.h"

#include "base/path.h"
#include "estimate/tuning.h"
#include "pipeline/plan/arguments.h"

// Each stage's defaults are the paper's. These options give the best fits that we know of, and
// --paper leaves them out. `name` is what --recipe calls the row, as does --without-recipe.
static const struct {
    const char *name, *tools, *options;
} RECIPE_OPTIONS[] = {
    {"threshold", "tts-threshold", FIT_THRESHOLD_OPTIONS},
    {"gram", "tts-spectral|tts-scree", FIT_GRAM_OPTIONS},
    {"spectral", "tts-spectral", FIT_SPECTRAL_OPTIONS},
    {"vertex", "tts-vertex", FIT_VERTEX_OPTIONS},
    {"refine", "tts-refine", FIT_REFINE_OPTIONS},
};

void describe_recipe(Buffer *text) {
    for (size_t i = 0; i < COUNT_OF(RECIPE_OPTIONS); i++)
        buffer_format(text, "%s %s\n", RECIPE_OPTIONS[i].name, RECIPE_OPTIONS[i].options);
}

static void add_recipe_options(TextList *arguments, const char *tool, const char *without) {
    for (size_t i = 0; i < COUNT_OF(RECIPE_OPTIONS); i++)
        if (choice_position(RECIPE_OPTIONS[i].tools, tool) >= 0 &&
            !(without && is_in_list(without, RECIPE_OPTIONS[i].name)))
            add_split_words(arguments, RECIPE_OPTIONS[i].options);
}

static void add_settings(Stage *stage, const Request *request) {
    if (request->memory && stage_takes(&request->routing, stage->tool, "--memory", request->memory))
        ADD_WORDS(&stage->settings, "--memory", request->memory);
    if (log_level() != LOG_NORMAL)
        ADD_WORDS(&stage->settings, log_level() == LOG_QUIET ? "-q" : "-v");
    if (request->threads)
        ADD_WORDS(&stage->settings, "--threads", lasting_text("%zu", request->threads));
}

// The report is named after the first input.
static const char *default_title(const Request *request) {
    char *path = lasting_text("%s", request->inputs.items[0]);
    if (has_suffix(path, "/"))
        path[strlen(path) - 1] = '\0';
    return strcmp(path, "-") == 0 ? "standard input" : base_name(path);
}

static bool goes_to(const Route *route, const char *tool) {
    return strcmp(route->tool, tool) == 0 && !route->is_withheld;
}

Stage *add_recipe_stage(Step *step, const Request *request, const char *tool) {
    Stage *stage = step_add_stage(step, tool);
    if (strcmp(tool, "tts-spectral") == 0)
        ADD_WORDS(&stage->arguments, "-k", request->k);
    if (strcmp(tool, "tts-report") == 0)
        ADD_WORDS(&stage->arguments, "--title", default_title(request));
    if (!request->paper)
        add_recipe_options(&stage->arguments, tool, request->without_recipe);
    // Another start could win, and the fit would then owe nothing to the user's vertices.
    if (option_value(request, "--vertices") &&
        stage_takes(&request->routing, tool, "--starts", NULL)) {
        drop_option(&stage->arguments, "--starts");
        ADD_WORDS(&stage->arguments, "--starts", "1");
    }
    const Route *routes = request->routing.routes, *end = routes + request->routing.count;
    for (const Route *route = routes; route < end; route++)
        if (goes_to(route, tool))
            drop_option(&stage->arguments, route->stage_name);
    for (const Route *route = routes; route < end; route++) {
        if (!goes_to(route, tool))
            continue;
        ADD_WORDS(&stage->arguments, route->stage_name);
        if (route->substitute)
            ADD_WORDS(&stage->arguments, route->substitute);
        else if (route->value)
            ADD_WORDS(&stage->arguments, route->names_file && !step->reads_user_files
                                             ? absolute_path(route->value)
                                             : route->value);
    }
    add_settings(stage, request);
    return stage;
}
