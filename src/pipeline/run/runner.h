// Runs the steps of a plan, as processes joined by pipes.
#ifndef TTS_PIPELINE_RUN_RUNNER_H
#define TTS_PIPELINE_RUN_RUNNER_H

#include "pipeline/plan/steps.h"

typedef struct {
    const char *work;       // the absolute path of the folder in which the files are made
    const char *stdin_file; // standard input for the steps that read the user's files, or NULL
    size_t ranks;
    size_t threads;        // that steps share if they run side by side; 0 if none may
    size_t threads_a_step; // while several do, and otherwise 0
    size_t done;           // how many steps have been run
    const char *lost_file; // the last optional file that could not be made, or NULL
    int lost_status;       // the exit status of the step that was to make it
} Runner;

// Runs the steps that have not been run yet. Each is first printed, and added to pipeline.sh.
// Returns 0, or the status of the step that failed. The loss of an optional file is only noted in
// `runner`.
int run_plan(Runner *runner, const Plan *plan);

#endif
