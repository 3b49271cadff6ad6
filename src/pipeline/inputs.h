// Gets the inputs of a fit ready: checks that they can be read, saves those that are pipes, and
// finds out whether each is text, a count matrix or counts.
#ifndef TTS_PIPELINE_INPUTS_H
#define TTS_PIPELINE_INPUTS_H

#include "pipeline/plan/recipe.h"

// Replaces each input that is a run folder, and holds nothing else, by its counts. If these are the
// only input, the metadata of their fit goes with them. Call it before the options are routed.
void expand_run_folders(Request *request);

// Stops with an error if an input, or a file that an option names for reading, cannot be opened.
void require_inputs(const Request *request);

// A pipe can be read only once, and its content is needed first to tell what it is. So each pipe
// among the inputs and the options' files is copied into `work`, unless that is NULL.
Inputs open_inputs(Request *request, const char *work);
void inputs_free(Inputs *inputs);

// Fills `kinds` by running `importer`, which is tts-import, and stops with an error if the kinds do
// not go with each other or with the options. The importer's warnings are kept in `work`. If that
// is NULL, they are shown at once.
void detect_inputs(Inputs *inputs, const Request *request, const char *importer, const char *work);

// Shows those of the kept warnings that the stages which read the inputs have not given too.
void show_detection_warnings(const char *work);

#endif
