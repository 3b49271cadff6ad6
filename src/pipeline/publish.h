// The last act of a run: its files take their places in the run folder.
#ifndef TTS_PIPELINE_PUBLISH_H
#define TTS_PIPELINE_PUBLISH_H

#include "pipeline/request.h"

// Moves the files up from `work`, and removes those of an earlier fit that this one did not make.
void publish(const Request *request, const char *work);

#endif
