#include "format/refine_outputs.h"

#include <sys/stat.h>

#include "base/error.h"
#include "base/ranks.h"
#include "format/corpus_load.h"
#include "table/table_writer.h"

enum { TRACE_DIGITS = 12 };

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
    if (files->outputs[OUT_TRACE])
        table_put_header(files->outputs[OUT_TRACE],
                         "pass\tstage\tobjective\tlikelihood\tdoc-prior\tword-prior", "", 0);
}

void trace_pass(void *files, const PassReport *pass) {
    static const char *const stages[] = {"search", "priors", "climb"};
    const char *stage = stages[pass->stage];
    Output *trace = ((RefineOutputs *)files)->outputs[OUT_TRACE];
    detail("pass %zu (%s): objective %.7f%s", pass->number, stage, pass->objective,
           pass->accepted ? "" : ", taken back");
    if (!trace || !pass->accepted)
        return;
    table_put_count(trace, pass->number);
    table_put_name(trace, stage);
    table_put_reals(trace,
                    (double[]){pass->objective, pass->likelihood, pass->pseudo_count, pass->shape},
                    4, TRACE_DIGITS);
    table_end_row(trace);
}

void refine_outputs_close(RefineOutputs *files) {
    outputs_close(files->outputs, REFINE_OUTPUTS);
    for (size_t i = 0; i < REFINE_OUTPUTS; i++)
        free(files->paths[i]);
}
