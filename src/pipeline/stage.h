// One stage of the recipe, with all its options.
#ifndef TTS_PIPELINE_STAGE_H
#define TTS_PIPELINE_STAGE_H

#include "pipeline/plan.h"
#include "pipeline/request.h"

// Appends a stage with the recipe's options and then the user's, which therefore win.
Stage *add_recipe_stage(Step *step, const Request *request, const char *tool);

#endif
