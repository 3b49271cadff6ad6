#include "cmd/refine_outputs.h"

#include <sys/stat.h>

#include "analyse/markers/top_words.h"
#include "base/error.h"
#include "base/ranks.h"
#include "format/shards.h"
#include "format/weights.h"

enum { DIGITS = 5 };

// The corpus in memory has lost its documents' names, so the weights need a second reading.
static void require_files(const TextList *counts) {
    struct stat status;
    if (rank_count() > 1)
        fail_usage("--weights-out is for a single process; run tts-infer on each shard");
    for (const char *const *path = counts->items; path < counts->items + counts->count; path++)
        if (strcmp(*path, "-") == 0 ||
            (stat(*path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)))
            fail_usage("--weights-out reads the counts twice, so they must be a file, not a pipe");
}

void refine_outputs_open(RefineOutputs *files, const Invocation *call, const TextList *counts) {
    if (files->names[OUT_WEIGHTS])
        require_files(counts);
    files->names[OUT_TOPICS] = call->output;
    for (size_t i = 0; i < REFINE_OUTPUTS; i++) {
        if (i != OUT_TOPICS && !files->names[i])
            continue;
        OutputKind kind = i == OUT_TRACE || i == OUT_TOP ? OUTPUT_REPORT : OUTPUT_TABLE;
        files->paths[i] = own_output_path(files->names[i]);
        files->outputs[i] = output_open(files->paths[i], kind, call->plain && i != OUT_TRACE);
    }
}

void refine_outputs_close(RefineOutputs *files, Topics *topics, const TextList *counts) {
    Output *top = files->outputs[OUT_TOP], *weights = files->outputs[OUT_WEIGHTS];
    topics_write_and_keep(topics, DIGITS, files->outputs[OUT_TOPICS]);
    if (top)
        write_top_words(top, topics, BY_PROBABILITY, USUAL_LAMBDA, USUAL_TOP_WORDS, false);
    if (weights) {
        CountsReader *reader = counts_open(counts->items, counts->count);
        int method = topics->rule.pseudo_counts ? INFER_AS_FITTED : INFER_LIKELIHOOD;
        write_weights(weights, reader, topics, (InferPlan){.method = method});
        counts_close(reader);
    }
    outputs_close(files->outputs, REFINE_OUTPUTS);
    for (size_t i = 0; i < REFINE_OUTPUTS; i++)
        free(files->paths[i]);
}
