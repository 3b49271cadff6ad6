// The steps of a sweep: a fit for each of several K, each in a run folder of its own, and then
// their comparison.
#include "format/run_folder.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/plan/recipe.h"

static const char FITTING_STAGES[] = "tts-threshold|tts-spectral|tts-vertex|tts-recover|tts-refine";

static Step *add_sweep_step(Plan *plan, const char *output) {
    Step *step = plan_add_step(plan, output);
    step->is_sweep_only = true;
    step->is_optional = output != NULL;
    return step;
}

static void add_folders(TextList *words, const Request *request) {
    for (size_t i = 0; i < request->sweep.count; i++)
        ADD_WORDS(words, sweep_folder(request, i));
}

static void plan_one_fit(Plan *plan, const Request *request, const CorpusFiles *corpus,
                         size_t position, bool can_link) {
    const char *folder = sweep_folder(request, position);
    TextList *shared =
        &step_add_stage(add_sweep_step(plan, NULL), can_link ? "ln" : "cp")->arguments;
    ADD_WORDS(shared, "-f", RUN_COUNTS);
    add_words(shared, &corpus->meta, corpus->meta != NULL);
    add_words(shared, &corpus->labels, corpus->labels != NULL);
    add_words(shared, corpus->shards.items, corpus->shards.count);
    ADD_WORDS(shared, folder);
    Request single = *request;
    single.k = request->sweep.items[position];
    size_t first = plan->count;
    plan_fitting(plan, &single, corpus);
    for (size_t i = first; i < plan->count; i++)
        plan->steps[i].folder = folder;
}

// Whether an earlier route has already brought this use of an option to another fitting stage.
static bool is_repeat(const Route *routes, const Route *route) {
    for (; routes < route; routes++)
        if (routes->given == route->given && routes->value == route->value &&
            choice_position(FITTING_STAGES, routes->tool) >= 0)
            return true;
    return false;
}

// The command that fits half of the documents as the whole was fitted. It is quoted for sh, which
// tts-eval runs it with, and not for bash.
static const char *refit_command(const Request *request, bool with_settings) {
    TextList words = {0};
    ADD_WORDS(&words, "tts-fit", "-q", "-o", "-");
    if (request->paper)
        ADD_WORDS(&words, "--paper");
    if (request->refits)
        ADD_WORDS(&words, "--refits", lasting_text("%zu", request->refits));
    if (request->stages)
        ADD_WORDS(&words, "--stages", absolute_path(request->stages));
    if (request->without_recipe)
        ADD_WORDS(&words, "--without-recipe", request->without_recipe);
    const char *scope = EVERY_STAGE;
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if (choice_position(FITTING_STAGES, route->tool) < 0 ||
            is_repeat(request->routing.routes, route))
            continue;
        if (strcmp(route->scope, scope) != 0)
            ADD_WORDS(&words, SCOPE_OPTION, scope = route->scope);
        ADD_WORDS(&words, route->given);
        if (route->value)
            ADD_WORDS(&words, route->names_file ? absolute_path(route->value) : route->value);
    }
    if (with_settings && request->memory)
        ADD_WORDS(&words, "--memory", request->memory);
    if (with_settings && request->threads)
        ADD_WORDS(&words, "--threads", lasting_text("%zu", request->threads));
    const char *command = sh_command(&words);
    free(words.items);
    return command;
}

static void plan_plot(Plan *plan, const Request *request, const char *table, const char *output) {
    Step *step = add_sweep_step(plan, output);
    step->needs = table;
    ADD_WORDS(&add_recipe_stage(step, request, "tts-plot")->arguments, table);
}

static void plan_comparison(Plan *plan, const Request *request) {
    Stage *stage = add_recipe_stage(add_sweep_step(plan, RUN_SWEEP), request, "tts-eval");
    ADD_WORDS(&stage->arguments, "sweep", "--fit", refit_command(request, false));
    ADD_WORDS(&stage->settings, "--fit", refit_command(request, true));
    if (option_value(request, "--seed"))
        ADD_WORDS(&stage->arguments, "--seed", option_value(request, "--seed"));
    add_folders(&stage->arguments, request);
    Step *step = add_sweep_step(plan, RUN_ALIGNMENT);
    step->timing = WITH_PREVIOUS;
    add_folders(&add_recipe_stage(step, request, "tts-align")->arguments, request);
    plan_plot(plan, request, RUN_SWEEP, RUN_SWEEP_PLOT);
    plan_plot(plan, request, RUN_ALIGNMENT, RUN_ALIGNMENT_PLOT);
}

void plan_sweep(Plan *plan, const Request *request, const CorpusFiles *corpus, bool can_link) {
    TextList *folders = &step_add_stage(add_sweep_step(plan, NULL), "mkdir")->arguments;
    ADD_WORDS(folders, "-p");
    add_folders(folders, request);
    // The largest K comes first: if it is too large for the data, no other fit has been wasted.
    for (size_t i = request->sweep.count; i-- > 0;)
        plan_one_fit(plan, request, corpus, i, can_link);
    if (request->sweep.count > 1)
        plan_comparison(plan, request);
}
