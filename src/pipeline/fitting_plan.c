#include <inttypes.h>

#include "base/options.h"
#include "format/run_folder.h"
#include "pipeline/pool.h"
#include "pipeline/process.h"
#include "pipeline/recipe.h"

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
        ADD_WORDS(pipe_into(plan, request, "tts-threshold"), RUN_COUNTS);
    TextList *arguments = pipe_into(plan, request, tool);
    for (size_t rank = 0; rank < request->ranks; rank++)
        ADD_WORDS(arguments, pooled("kept%zu", rank));
    return step;
}

static bool is_replaced(const Request *request, const char *tool) {
    return request->stages && find_program(pooled("%s/%s", request->stages, tool));
}

// Whether `host`, which has what is needed in memory, can write the table of `tool` on its way, by
// `option`. The user's options for that tool, and replacements for either, need a step of its own.
static bool stands_in(const Request *request, const char *host, const char *option,
                      const char *tool) {
    const Routing *routing = &request->routing;
    for (size_t i = 0; i < routing->count; i++)
        if (strcmp(routing->routes[i].tool, tool) == 0)
            return false;
    return !request->ranks && !value_of(request, option) &&
           stage_takes(routing, host, option, NULL) && !is_replaced(request, tool) &&
           !is_replaced(request, host);
}

static bool spectral_writes_scree(const Request *request) {
    return wants_report(request) && stands_in(request, "tts-spectral", "--scree-out", "tts-scree");
}

static bool refine_writes(const Request *request, const char *option, const char *tool) {
    return request->folder && !request->paper && stands_in(request, "tts-refine", option, tool);
}

static void plan_cloud(Plan *plan, const Request *request, const Counted *counted,
                       const char *output) {
    if (request->ranks) {
        plan_add_step(plan, "kept%r");
        add_words(pipe_into(plan, request, "tts-threshold"), counted->shards.items,
                  counted->shards.count);
    }
    Step *step = begin_from_kept(plan, request, "tts-spectral", output);
    if (spectral_writes_scree(request))
        step->stages[step->count - 1].sides[0] = (SideFile){"--scree-out", RUN_SCREE, true};
    hand_to(plan, request, "tts-vertex", "points.tsv");
}

// The folder's cloud is to show the user's vertices, and tts-recover is what places them. If the
// user has named a file for that cloud too, the stage runs once for each.
static void plan_recovery(Plan *plan, const Request *request, const char *hunted) {
    bool is_chosen = strcmp(hunted, RUN_CLOUD) != 0,
         is_apart = is_chosen && value_of(request, "--cloud-out");
    for (size_t run = 0; run <= is_apart; run++) {
        Step *step = plan_add_step(plan, run < is_apart ? "start.tsv" : RUN_TOPICS);
        ADD_WORDS(pipe_into(plan, request, "tts-recover"), hunted);
        if (is_chosen && !run)
            step->stages->sides[0] = (SideFile){"--cloud-out", RUN_CLOUD, false};
    }
}

static void plan_topics(Plan *plan, const Request *request, const Counted *counted) {
    const char *hunted =
        value_of(request, "--vertices") && request->folder ? "hunted.tsv" : RUN_CLOUD;
    plan_cloud(plan, request, counted, hunted);
    plan_recovery(plan, request, hunted);
    if (request->paper)
        return;
    TextList *refine = hand_to(plan, request, "tts-refine", "start.tsv");
    for (size_t i = 0; i < larger(counted->shards.count, 1); i++)
        ADD_WORDS(refine, "--counts", request->ranks ? counted->shards.items[i] : RUN_COUNTS);
}

static TextList *add_inference(Plan *plan, const Request *request, const char *output,
                               Timing timing) {
    plan_add_step(plan, output)->timing = timing;
    TextList *arguments = pipe_into(plan, request, "tts-infer");
    ADD_WORDS(arguments, "--topics", RUN_TOPICS);
    return arguments;
}

static void plan_weights_in_shards(Plan *plan, const Request *request, const Counted *counted) {
    const uint64_t *sizes = counted->shard_sizes;
    TextList parts = {0};
    uint64_t before = 0;
    for (size_t i = 0; i < counted->shards.count; before += sizes[i++]) {
        if (!sizes[i])
            continue;
        const char *part = pooled("weights%zu.tsv.gz", i);
        TextList *arguments = add_inference(plan, request, part, DEALT);
        ADD_WORDS(arguments, "--after", pooled("%" PRIu64, before), counted->shards.items[i]);
        ADD_WORDS(&parts, part);
    }
    plan_add_join(plan, &parts, RUN_WEIGHTS);
    free(parts.items);
}

static void plan_report(Plan *plan, const Request *request, const Counted *counted) {
    if (!spectral_writes_scree(request)) {
        // With K given, the scree's doubts about K would only confuse; with auto, they were said.
        Step *scree = begin_from_kept(plan, request, "tts-scree", RUN_SCREE);
        scree->is_extra = scree->hushed = true;
        scree->timing = request->ranks ? IN_TURN : BESIDE_PREVIOUS;
    }
    plan_add_step(plan, RUN_REPORT)->is_extra = true;
    TextList *arguments = pipe_into(plan, request, "tts-report");
    if (counted->meta && find_route(&request->routing, "tts-report", "--by") &&
        !value_of(request, "--meta") && !value_of(request, "--labels"))
        ADD_WORDS(arguments, "--meta", counted->meta);
    ADD_WORDS(arguments, ".");
}

void plan_fitting(Plan *plan, const Request *request, const Counted *counted) {
    plan_topics(plan, request, counted);
    if (!request->folder)
        return;
    Step *last = &plan->steps[plan->count - 1];
    SideFile *sides = last->stages[last->count - 1].sides;
    bool has_top = refine_writes(request, "--top-out", "tts-top");
    if (has_top) {
        sides[0] = (SideFile){"--top-out", RUN_TOP_WORDS, false};
    } else {
        plan_add_step(plan, RUN_TOP_WORDS);
        ADD_WORDS(pipe_into(plan, request, "tts-top"), RUN_TOPICS);
    }
    if (refine_writes(request, "--weights-out", "tts-infer"))
        sides[1] = (SideFile){"--weights-out", RUN_WEIGHTS, false};
    else if (counted->shard_sizes)
        plan_weights_in_shards(plan, request, counted);
    else // both start by reading the topics on one thread, so they run side by side
        ADD_WORDS(add_inference(plan, request, RUN_WEIGHTS, has_top ? IN_TURN : BESIDE_PREVIOUS),
                  RUN_COUNTS);
    if (wants_report(request))
        plan_report(plan, request, counted);
}
