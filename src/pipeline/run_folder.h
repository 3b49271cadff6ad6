// Puts a finished fit into the run folder, and never at the cost of a file that is not ours.
#ifndef TTS_PIPELINE_RUN_FOLDER_H
#define TTS_PIPELINE_RUN_FOLDER_H

#include "pipeline/request.h"

// Stops with an error if the fit could not be put there.
void check_run_folder(const Request *request);

// Moves the files up from `work`, and removes those of an earlier fit that this one did not make.
void publish(const Request *request, const char *work);

#endif
