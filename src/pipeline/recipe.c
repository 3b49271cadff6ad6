#include "pipeline/recipe.h"

#include <inttypes.h>

#include "base/option_value.h"
#include "base/path.h"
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
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if (strcmp(route->tool, tool) != 0)
            continue;
        ADD_WORDS(&stage->arguments, route->spelled);
        if (route->value)
            ADD_WORDS(&stage->arguments, route->names_file && !is_reader(tool)
                                             ? whole_path(route->value)
                                             : route->value);
    }
    add_settings(stage, request);
    return stage;
}

// Appends a stage to the last step, and returns its arguments.
static TextList *pipe_into(Plan *plan, const Request *request, const char *tool) {
    Stage *stage = add_recipe_stage(&plan->steps[plan->count - 1], request, tool);
    stage->on_ranks = request->ranks &&
                      choice_position("tts-threshold|tts-spectral|tts-scree|tts-refine", tool) >= 0;
    return &stage->arguments;
}

// The same, but on ranks the step is cut in two at the file `between`, because a launcher's
// standard streams are not for data.
static TextList *hand_to(Plan *plan, const Request *request, const char *tool,
                         const char *between) {
    if (!request->ranks)
        return pipe_into(plan, request, tool);
    const char *output = plan->steps[plan->count - 1].output;
    plan->steps[plan->count - 1].output = between;
    plan_add_step(plan, output);
    TextList *arguments = pipe_into(plan, request, tool);
    ADD_WORDS(arguments, between);
    return arguments;
}

// Begins a step with a stage that reads thresholded counts. Each rank has a file of them; a single
// process gets them down a pipe.
static Step *begin_from_kept(Plan *plan, const Request *request, const char *tool,
                             const char *output) {
    Step *step = plan_add_step(plan, output);
    if (!request->ranks)
        ADD_WORDS(pipe_into(plan, request, "tts-threshold"), "counts.gz");
    TextList *arguments = pipe_into(plan, request, tool);
    for (size_t rank = 0; rank < request->ranks; rank++)
        ADD_WORDS(arguments, pooled("kept%zu", rank));
    return step;
}

static void plan_topics(Plan *plan, const Request *request) {
    size_t shards = request->ranks ? request->inputs.count : 0;
    if (shards) {
        plan_add_step(plan, "kept%r");
        TextList *threshold = pipe_into(plan, request, "tts-threshold");
        for (size_t i = 0; i < shards; i++)
            ADD_WORDS(threshold, shard_name(i));
    }
    begin_from_kept(plan, request, "tts-spectral", "cloud.tsv.gz");
    hand_to(plan, request, "tts-vertex", "points.tsv");

    plan_add_step(plan, "topics.tsv.gz");
    ADD_WORDS(pipe_into(plan, request, "tts-recover"), "cloud.tsv.gz");
    if (request->paper)
        return;
    TextList *refine = hand_to(plan, request, "tts-refine", "start.tsv");
    for (size_t i = 0; i < larger(shards, 1); i++)
        ADD_WORDS(refine, "--counts", shards ? shard_name(i) : "counts.gz");
}

static TextList *add_inference(Plan *plan, const Request *request, const char *output,
                               Timing timing) {
    plan_add_step(plan, output)->timing = timing;
    TextList *arguments = pipe_into(plan, request, "tts-infer");
    ADD_WORDS(arguments, "--topics", "topics.tsv.gz");
    return arguments;
}

static void plan_weights_in_shards(Plan *plan, const Request *request, const uint64_t *sizes) {
    TextList parts = {0};
    uint64_t before = 0;
    for (size_t i = 0; i < request->inputs.count; before += sizes[i++]) {
        if (!sizes[i])
            continue;
        const char *part = pooled("weights%zu.tsv.gz", i);
        TextList *arguments = add_inference(plan, request, part, DEALT);
        ADD_WORDS(arguments, "--after", pooled("%" PRIu64, before), shard_name(i));
        ADD_WORDS(&parts, part);
    }
    plan_add_join(plan, &parts, "weights.tsv.gz");
    free(parts.items);
}

static void plan_report(Plan *plan, const Request *request) {
    // With K given, the scree's doubts about K would only confuse; with auto, they have been said.
    Step *scree = begin_from_kept(plan, request, "tts-scree", "scree.tsv");
    scree->is_extra = scree->hushed = true;
    plan_add_step(plan, "report.html")->is_extra = true;
    ADD_WORDS(pipe_into(plan, request, "tts-report"), ".");
}

void plan_fitting(Plan *plan, const Request *request, const uint64_t *shard_sizes) {
    plan_topics(plan, request);
    if (!request->folder)
        return;
    plan_add_step(plan, "top.tsv");
    ADD_WORDS(pipe_into(plan, request, "tts-top"), "topics.tsv.gz");
    if (shard_sizes)
        plan_weights_in_shards(plan, request, shard_sizes);
    else // both start by reading the topics on one thread, so they run side by side
        ADD_WORDS(add_inference(plan, request, "weights.tsv.gz", BESIDE_PREVIOUS), "counts.gz");
    if (wants_report(request))
        plan_report(plan, request);
}
