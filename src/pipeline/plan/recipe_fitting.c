// The steps from the counts to one fit: the cloud, the topics, their top words, the documents'
// weights, and the report.
#include <inttypes.h>
#include <unistd.h>

#include "base/path.h"
#include "format/run_folder.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/plan/recipe.h"

static const char MPI_STAGES[] = "tts-threshold|tts-spectral|tts-scree|tts-refine";

// Appends a stage to the last step, and returns its arguments.
static TextList *pipe_into(Plan *plan, const Request *request, const char *tool) {
    Stage *stage = add_recipe_stage(last_step(plan), request, tool);
    stage->on_ranks = request->ranks && choice_position(MPI_STAGES, tool) >= 0;
    return &stage->arguments;
}

// The same, but on ranks the step is cut in two at the file `between`, because a launcher's
// standard streams are not for data.
static TextList *pipe_or_pass_file(Plan *plan, const Request *request, const char *tool,
                                   const char *between) {
    if (!request->ranks)
        return pipe_into(plan, request, tool);
    const char *output = last_step(plan)->output;
    last_step(plan)->output = between;
    plan_add_step(plan, output);
    TextList *arguments = pipe_into(plan, request, tool);
    ADD_WORDS(arguments, between);
    return arguments;
}

// Begins a step with a stage that reads thresholded counts. Each rank has a file of them; a single
// process gets them down a pipe.
static Step *begin_from_thresholded(Plan *plan, const Request *request, const char *tool,
                                    const char *output) {
    Step *step = plan_add_step(plan, output);
    if (!request->ranks)
        ADD_WORDS(pipe_into(plan, request, "tts-threshold"), RUN_COUNTS);
    TextList *arguments = pipe_into(plan, request, tool);
    for (size_t rank = 0; rank < request->ranks; rank++)
        ADD_WORDS(arguments, lasting_text("kept%zu", rank));
    return step;
}

static bool is_replaced(const Request *request, const char *tool) {
    if (!request->stages)
        return false;
    const char *path = path_in(request->stages, tool);
    return is_program(path);
}

// Whether `option` can make the stage `writer` also write the table of `tool`, from what it already
// has in memory. It cannot if the user gave options for that tool, or replaced either program.
static bool can_write_table_of(const Request *request, const char *writer, const char *option,
                               const char *tool) {
    const Routing *routing = &request->routing;
    for (size_t i = 0; i < routing->count; i++)
        if (strcmp(routing->routes[i].tool, tool) == 0)
            return false;
    return !request->ranks && !option_value(request, option) &&
           stage_takes(routing, writer, option, NULL) && !is_replaced(request, tool) &&
           !is_replaced(request, writer);
}

static bool spectral_writes_scree(const Request *request) {
    return wants_report(request) &&
           can_write_table_of(request, "tts-spectral", "--scree-out", "tts-scree");
}

// Fits without a folder are mostly those of parts of the documents, whose warnings would be many.
static bool spectral_checks_K(const Request *request) {
    return request->folder && !find_route(&request->routing, NULL, "--check-k") &&
           !is_replaced(request, "tts-spectral");
}

static bool refine_writes(const Request *request, const char *option, const char *tool) {
    return request->folder && !request->paper &&
           can_write_table_of(request, "tts-refine", option, tool);
}

static void plan_cloud(Plan *plan, const Request *request, const CorpusFiles *corpus,
                       const char *output) {
    if (request->ranks) {
        plan_add_step(plan, "kept%r");
        add_words(pipe_into(plan, request, "tts-threshold"), corpus->shards.items,
                  corpus->shards.count);
    }
    Step *step = begin_from_thresholded(plan, request, "tts-spectral", output);
    if (spectral_writes_scree(request))
        stage_add_side(last_stage(step), (SideFile){"--scree-out", RUN_SCREE, true});
    else if (spectral_checks_K(request))
        ADD_WORDS(&last_stage(step)->settings, "--check-k");
    pipe_or_pass_file(plan, request, "tts-vertex", "points.tsv");
}

// With --vertices, the run folder's cloud must show the user's vertices, and tts-recover is what
// places them. If the user wants that cloud in a file of their own too, the stage runs twice.
static void plan_recovery(Plan *plan, const Request *request, const char *cloud) {
    bool writes_cloud = strcmp(cloud, RUN_CLOUD) != 0,
         runs_twice = writes_cloud && option_value(request, "--cloud-out");
    Step *step = plan_add_step(plan, runs_twice || request->refits ? "start.tsv" : RUN_TOPICS);
    ADD_WORDS(pipe_into(plan, request, "tts-recover"), cloud);
    if (writes_cloud)
        stage_add_side(last_stage(step), (SideFile){"--cloud-out", RUN_CLOUD, false});
    if (runs_twice) {
        plan_add_step(plan, RUN_TOPICS);
        ADD_WORDS(pipe_into(plan, request, "tts-recover"), cloud);
    }
}

static void plan_topics(Plan *plan, const Request *request, const CorpusFiles *corpus) {
    const char *cloud =
        option_value(request, "--vertices") && request->folder ? "hunted.tsv" : RUN_CLOUD;
    plan_cloud(plan, request, corpus, cloud);
    if (!request->refits || option_value(request, "--cloud-out"))
        plan_recovery(plan, request, cloud);
    if (request->refits)
        plan_consensus(plan, request);
    if (request->paper)
        return;
    TextList *refine = pipe_or_pass_file(plan, request, "tts-refine", "start.tsv");
    for (size_t i = 0; i < larger(corpus->shards.count, 1); i++)
        ADD_WORDS(refine, "--counts", request->ranks ? corpus->shards.items[i] : RUN_COUNTS);
}

static TextList *add_inference(Plan *plan, const Request *request, const char *output,
                               Timing timing) {
    plan_add_step(plan, output)->timing = timing;
    TextList *arguments = pipe_into(plan, request, "tts-infer");
    ADD_WORDS(arguments, "--topics", RUN_TOPICS);
    return arguments;
}

static void plan_weights_in_shards(Plan *plan, const Request *request, const CorpusFiles *corpus) {
    const uint64_t *sizes = corpus->shard_sizes;
    TextList parts = {0};
    uint64_t before = 0;
    for (size_t i = 0; i < corpus->shards.count; before += sizes[i++]) {
        if (!sizes[i])
            continue;
        const char *part = lasting_text("weights%zu.tsv.gz", i);
        TextList *arguments = add_inference(plan, request, part, AMONG_RANKS);
        ADD_WORDS(arguments, "--after", lasting_text("%" PRIu64, before), corpus->shards.items[i]);
        ADD_WORDS(&parts, part);
    }
    plan_add_join(plan, &parts, RUN_WEIGHTS);
    free(parts.items);
}

static void plan_top_words_and_weights(Plan *plan, const Request *request,
                                       const CorpusFiles *corpus) {
    Stage *refine = last_stage(last_step(plan));
    if (request->refits)
        plan_stability(plan, request);
    // Under make, a change to the top words is not to repeat the refinement.
    bool refine_writes_top =
        !request->for_make && !request->refits && refine_writes(request, "--top-out", "tts-top");
    if (refine_writes_top) {
        stage_add_side(refine, (SideFile){"--top-out", RUN_TOP_WORDS, false});
    } else {
        plan_add_step(plan, RUN_TOP_WORDS);
        TextList *top = pipe_into(plan, request, "tts-top");
        if (request->refits && !option_value(request, "--stability"))
            ADD_WORDS(top, "--stability", RUN_STABILITY);
        ADD_WORDS(top, RUN_TOPICS);
    }
    if (refine_writes(request, "--weights-out", "tts-infer")) {
        stage_add_side(refine, (SideFile){"--weights-out", RUN_WEIGHTS, false});
    } else if (corpus->shard_sizes) {
        plan_weights_in_shards(plan, request, corpus);
    } else {
        // tts-top and tts-infer both begin by reading the topics on one thread, so they overlap.
        Timing timing = refine_writes_top ? AFTER_PREVIOUS : WITH_PREVIOUS;
        ADD_WORDS(add_inference(plan, request, RUN_WEIGHTS, timing), RUN_COUNTS);
    }
}

static void plan_report(Plan *plan, const Request *request, const CorpusFiles *corpus) {
    if (!spectral_writes_scree(request)) {
        // The scree's warnings about K would confuse if K was given, and be repeats if it is auto.
        Step *scree = begin_from_thresholded(plan, request, "tts-scree", RUN_SCREE);
        scree->is_optional = scree->is_silent = true;
        scree->timing = request->ranks ? AFTER_PREVIOUS : WITH_PREVIOUS;
    }
    plan_add_step(plan, RUN_REPORT)->is_optional = true;
    TextList *arguments = pipe_into(plan, request, "tts-report");
    if (corpus->meta && find_route(&request->routing, "tts-report", "--by") &&
        !option_value(request, "--meta") && !option_value(request, "--labels"))
        ADD_WORDS(arguments, "--meta", corpus->meta);
    ADD_WORDS(arguments, ".");
}

void plan_fitting(Plan *plan, const Request *request, const CorpusFiles *corpus) {
    plan_topics(plan, request, corpus);
    if (request->folder)
        plan_top_words_and_weights(plan, request, corpus);
    if (wants_report(request))
        plan_report(plan, request, corpus);
}
