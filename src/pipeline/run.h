// Runs a plan, as processes on pipes.
#ifndef TTS_PIPELINE_RUN_H
#define TTS_PIPELINE_RUN_H

#include "pipeline/plan.h"
#include "pipeline/work.h"

// Runs the steps that have not been run yet. Each is first printed, and added to pipeline.sh.
// Returns 0, or the status of the step that failed; a failed extra is only noted in `run`.
int run_plan(Run *run, const Plan *plan);

#endif
