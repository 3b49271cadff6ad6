// Runs a plan, as processes on pipes.
#ifndef TTS_PIPELINE_RUN_H
#define TTS_PIPELINE_RUN_H

#include "pipeline/plan.h"

typedef struct {
    const char *work; // the whole path of the folder in which the files are made
    const char *feed; // a file for the standard input of the steps that read the user's, or NULL
    size_t ranks;
    size_t done;              // how many steps have been run
    const char *failed_extra; // the file of the last extra step that failed, or NULL
    int extra_status;
} Run;

// Runs the steps that have not been run yet. Each is first printed, and added to pipeline.sh.
// Returns 0, or the status of the step that failed; a failed extra is only noted in `run`.
int run_plan(Run *run, const Plan *plan);

#endif
