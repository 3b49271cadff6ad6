// Takes a request from its checks to its run folder.
#ifndef TTS_PIPELINE_CONDUCT_H
#define TTS_PIPELINE_CONDUCT_H

#include "pipeline/request.h"

// Runs the fit, or with `dry_run` prints its pipeline. Returns the status to exit with.
int conduct_fit(Request *request);

// Writes `text` to standard output, or stops with an error.
void print_text(const char *text);

#endif
