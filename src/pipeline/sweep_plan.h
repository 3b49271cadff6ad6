// A sweep: a fit for each of several K, each in a run folder of its own, and their comparison.
#ifndef TTS_PIPELINE_SWEEP_PLAN_H
#define TTS_PIPELINE_SWEEP_PLAN_H

#include "pipeline/recipe.h"

// The steps from the counts on. Each folder gets a link to the counts, or without `can_link` a
// copy.
void plan_sweep(Plan *plan, const Request *request, const Counted *counted, bool can_link);

#endif
