// Opens and closes the files that tts-refine writes, of which none is put in place until all are
// whole, and writes the one that is its own: the trace, which has a row for each pass.
#ifndef TTS_FORMAT_REFINE_OUTPUTS_H
#define TTS_FORMAT_REFINE_OUTPUTS_H

#include "base/options.h"
#include "estimate/refine/plan.h"
#include "io/output.h"

enum { OUT_TOPICS, OUT_TRACE, OUT_TOP, OUT_WEIGHTS, REFINE_OUTPUTS };

// Start from {0}, and set the names of those that are wanted beside the topics.
typedef struct {
    const char *names[REFINE_OUTPUTS];
    char *paths[REFINE_OUTPUTS];
    Output *outputs[REFINE_OUTPUTS];
} RefineOutputs;

// Stops with an error if the weights are wanted and the `counts` cannot be read twice.
void refine_outputs_open(RefineOutputs *files, const Invocation *call, const TextList *counts);

// A RefinePlan's `on_pass`, with the files as its context. It also logs the pass, under -v.
void trace_pass(void *files, const PassReport *pass);

void refine_outputs_close(RefineOutputs *files);

#endif
