// The course of a fit, as tts-fit runs it. It checks the request, plans the steps (plan/), runs
// them in a work folder (run/), and moves the results into the run folder (folder/).
#ifndef TTS_PIPELINE_FIT_H
#define TTS_PIPELINE_FIT_H

#include "pipeline/plan/request.h"

// Runs the fit, or with `dry_run` prints its pipeline. Returns the status to exit with.
int run_fit(Request *request);

// Prints the options that tts-fit adds to the stages' defaults.
void print_recipe(void);

#endif
