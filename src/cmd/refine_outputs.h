// The files that tts-refine writes. None is put in place until all are whole.
#ifndef TTS_CMD_REFINE_OUTPUTS_H
#define TTS_CMD_REFINE_OUTPUTS_H

#include "base/options.h"
#include "format/topics.h"

enum { OUT_TOPICS, OUT_TRACE, OUT_TOP, OUT_WEIGHTS, REFINE_OUTPUTS };

// Start from {0}, and set the names of those that are wanted beside the topics.
typedef struct {
    const char *names[REFINE_OUTPUTS];
    char *paths[REFINE_OUTPUTS];
    Output *outputs[REFINE_OUTPUTS];
} RefineOutputs;

void refine_outputs_open(RefineOutputs *files, const Invocation *call, const TextList *counts);

// Writes all but the trace, and closes them all. The topics are left as the table has them.
void refine_outputs_close(RefineOutputs *files, Topics *topics, const TextList *counts);

#endif
