// The steps of --refits: a fit of each of several samples of the documents, the consensus of those,
// and the stability of the topics that come of it.
#include <inttypes.h>

#include "base/number.h"
#include "format/run_folder.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/plan/recipe.h"

// The documents are dealt into this many parts, and each refit leaves out the next one.
enum { REFIT_PARTS = 5 };

// Refits take only the most frequent words. The rest would cost them a quarter of their time on
// 20 Newsgroups, and the last refinement brings them in.
#define REFIT_WORDS "32768"
#define FREQUENT_COUNTS "refits.counts.gz"

static const char *sample_name(size_t number) {
    return lasting_text("refit%zu.counts.gz", number);
}

static const char *refit_name(size_t number) {
    return lasting_text(RUN_REFIT_NAME, number);
}

// Each seed of a fit has a range of its own.
static const char *refit_seed(const Request *request, size_t number) {
    const char *given = option_value(request, "--seed");
    uint64_t seed = 0;
    if (given)
        parse_count(given, strlen(given), &seed);
    return lasting_text("%" PRIu64, (seed * MOST_REFITS + number) & INT64_MAX);
}

static void set_option(TextList *arguments, const char *option, const char *value) {
    drop_option(arguments, option);
    ADD_WORDS(arguments, option, value);
}

// What a sample's stages warn of is said once, by the stages that read all the documents.
static Step *add_refit_step(Plan *plan, const Request *request, const char *output, size_t number) {
    Step *step = plan_add_step(plan, output);
    step->timing = request->ranks ? AMONG_RANKS : SIDE_BY_SIDE;
    step->is_silent = true;
    step->on_failure =
        lasting_text("refit %zu of %zu failed, on %d%% of the documents; if those are "
                     "too few, give a smaller -k or leave out --refits",
                     number, request->refits, 100 - 100 / REFIT_PARTS);
    return step;
}

// The files that the user's options ask for are those of the whole fit.
static TextList *add_refit_stage(Step *step, const Request *request, const char *tool) {
    TextList *arguments = &add_recipe_stage(step, request, tool)->arguments;
    const Routing *routing = &request->routing;
    for (const Route *route = routing->routes; route < routing->routes + routing->count; route++)
        if (route->is_output)
            drop_option(arguments, route->stage_name);
    return arguments;
}

static void plan_frequent_words(Plan *plan, const Request *request) {
    Step *step = plan_add_step(plan, FREQUENT_COUNTS);
    step->is_silent = true;
    TextList *arguments = &add_recipe_stage(step, request, "tts-filter")->arguments;
    arguments->count = 0; // the user's filter has been applied already
    ADD_WORDS(arguments, "--max-words", REFIT_WORDS, RUN_COUNTS);
}

static void plan_sample(Plan *plan, const Request *request, size_t number) {
    Step *step = add_refit_step(plan, request, sample_name(number), number);
    size_t part = (number - 1) % REFIT_PARTS;
    ADD_WORDS(add_refit_stage(step, request, "tts-cat"), "--without-part",
              lasting_text("%zu/%d", part + 1, REFIT_PARTS), "--seed",
              refit_seed(request, number - part), FREQUENT_COUNTS);
}

static void plan_refit(Plan *plan, const Request *request, size_t number) {
    Step *step = add_refit_step(plan, request, refit_name(number), number);
    ADD_WORDS(add_refit_stage(step, request, "tts-threshold"), sample_name(number));
    TextList *spectral = add_refit_stage(step, request, "tts-spectral");
    drop_option(spectral, "--seed");
    drop_option(spectral, "--max-k");
    drop_option(spectral, "--eigenvalue-constant");
    drop_option(spectral, "--singular-constant");
    if (strcmp(request->k, "auto") == 0) {
        drop_option(spectral, "-k");
        ADD_WORDS(spectral, "--k-from", RUN_CLOUD);
    }
    set_option(add_refit_stage(step, request, "tts-vertex"), "--seed", refit_seed(request, number));
    add_refit_stage(step, request, "tts-recover");
    TextList *refine = add_refit_stage(step, request, "tts-refine");
    set_option(refine, "--starts", "1");
    ADD_WORDS(refine, "--counts", sample_name(number));
}

static void add_refit_names(TextList *arguments, const Request *request) {
    for (size_t number = 1; number <= request->refits; number++)
        ADD_WORDS(arguments, refit_name(number));
}

// The step that makes the folder also keeps any refit from starting before the samples are whole.
void plan_consensus(Plan *plan, const Request *request) {
    plan_frequent_words(plan, request);
    for (size_t number = 1; number <= request->refits; number++)
        plan_sample(plan, request, number);
    ADD_WORDS(&step_add_stage(plan_add_step(plan, NULL), "mkdir")->arguments, "-p", RUN_REFITS);
    for (size_t number = 1; number <= request->refits; number++)
        plan_refit(plan, request, number);
    Stage *consensus = add_recipe_stage(plan_add_step(plan, RUN_TOPICS), request, "tts-consensus");
    add_refit_names(&consensus->arguments, request);
}

void plan_stability(Plan *plan, const Request *request) {
    TextList *arguments =
        &add_recipe_stage(plan_add_step(plan, RUN_STABILITY), request, "tts-consensus")->arguments;
    ADD_WORDS(arguments, "--for", RUN_TOPICS, "--counts", FREQUENT_COUNTS);
    for (size_t number = 1; number <= request->refits; number++)
        ADD_WORDS(arguments, "--sample", sample_name(number));
    add_refit_names(arguments, request);
}
