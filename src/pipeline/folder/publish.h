// Moves a finished fit into the run folder, and never at the cost of an input or of a user's file.
#ifndef TTS_PIPELINE_FOLDER_PUBLISH_H
#define TTS_PIPELINE_FOLDER_PUBLISH_H

#include "pipeline/plan/request.h"

// Stops with an error if the fit could not be put there, or an option's output would replace an
// input. Call it before the work begins.
void check_run_folder(const Request *request);

// Moves the files up from `work`, and removes those of an earlier fit that this one did not make.
// At every moment the folder holds files of one fit only. If the move fails or tts-fit is killed,
// the earlier fit is put back.
void publish_run(const Request *request, const char *work);

#endif
