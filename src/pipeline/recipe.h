// The recipe: which stages make a fit, in what order, and with what options.
#ifndef TTS_PIPELINE_RECIPE_H
#define TTS_PIPELINE_RECIPE_H

#include "pipeline/improvements.h"
#include "pipeline/inputs.h"
#include "pipeline/plan.h"

// Appends a stage with the recipe's options and then the user's, which therefore win.
Stage *add_recipe_stage(Step *step, const Request *request, const char *tool);

// The steps from the inputs to counts.gz. Several inputs may each leave a shard of it, too.
void plan_reading(Plan *plan, const Request *request, const Inputs *inputs);
const char *shard_name(size_t input);

// The steps from there on. `shard_sizes` gives each shard's documents, where the ranks can weigh
// the shards apart; otherwise it is NULL.
void plan_fitting(Plan *plan, const Request *request, const uint64_t *shard_sizes);

#endif
