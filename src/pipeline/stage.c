#include "pipeline/stage.h"

#include "base/path.h"
#include "pipeline/improvements.h"
#include "pipeline/pool.h"

static void add_settings(Stage *stage, const Request *request) {
    if (request->memory && stage_takes(&request->routing, stage->tool, "--memory", request->memory))
        ADD_WORDS(&stage->settings, "--memory", request->memory);
    if (log_level() != LOG_NORMAL)
        ADD_WORDS(&stage->settings, log_level() == LOG_QUIET ? "-q" : "-v");
    if (request->threads)
        ADD_WORDS(&stage->settings, "--threads", pooled("%zu", request->threads));
}

// The page is named after the first input.
static const char *usual_title(const Request *request) {
    char *path = pooled("%s", request->inputs.items[0]);
    if (has_suffix(path, "/"))
        path[strlen(path) - 1] = '\0';
    return strcmp(path, "-") == 0 ? "standard input" : base_name(path);
}

Stage *add_recipe_stage(Step *step, const Request *request, const char *tool) {
    Stage *stage = step_add_stage(step, tool);
    if (strcmp(tool, "tts-spectral") == 0)
        ADD_WORDS(&stage->arguments, "-k", request->k);
    if (strcmp(tool, "tts-report") == 0)
        ADD_WORDS(&stage->arguments, "--title", usual_title(request));
    if (!request->paper)
        add_improvements(&stage->arguments, tool);
    // Another start could win, and the fit would then owe nothing to the user's vertices.
    if (value_of(request, "--vertices") && stage_takes(&request->routing, tool, "--starts", NULL))
        ADD_WORDS(&stage->arguments, "--starts", "1");
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if (strcmp(route->tool, tool) != 0 || route->is_withheld)
            continue;
        ADD_WORDS(&stage->arguments, route->spelled);
        if (route->instead)
            ADD_WORDS(&stage->arguments, route->instead);
        else if (route->value)
            ADD_WORDS(&stage->arguments, route->names_file && !step->reads_user_files
                                             ? whole_path(route->value)
                                             : route->value);
    }
    add_settings(stage, request);
    return stage;
}
