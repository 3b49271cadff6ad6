// Checks a finished plan against the options that the user gave for its stages.
#ifndef TTS_PIPELINE_PLAN_OPTION_CHECKS_H
#define TTS_PIPELINE_PLAN_OPTION_CHECKS_H

#include "pipeline/plan/request.h"
#include "pipeline/plan/steps.h"

// Warns of each option that reaches no stage of the plan.
void check_options_reach_stages(const Request *request, const Plan *plan);

#endif
