// Finds out what each input is, and so which stage reads it.
#ifndef TTS_PIPELINE_INPUTS_H
#define TTS_PIPELINE_INPUTS_H

#include "pipeline/request.h"

typedef enum { INPUT_TEXT, INPUT_MATRIX, INPUT_COUNTS, INPUT_KINDS } InputKind;

typedef struct {
    TextList paths; // as the stages are to name them
    InputKind *kinds;
    const char *feed; // the file that stands for "-" among the paths, or NULL
} Inputs;

// Stops with an error if an input, or a file that an option names for reading, cannot be opened.
void require_inputs(const Request *request);

// A pipe can be read only once, and its content is needed first to tell what it is. So each pipe
// among the inputs and the options' files is copied into `work`, unless that is NULL.
Inputs open_inputs(Request *request, const char *work);
void inputs_free(Inputs *inputs);

// Fills `kinds` by asking `detector`, which is tts-import, and stops with an error if the kinds
// do not go with each other or with the options. Its warnings are kept in `work`; if that is NULL,
// they are shown at once.
void detect_inputs(Inputs *inputs, const Request *request, const char *detector, const char *work);

// Shows those of the kept warnings that the stages which read the inputs have not given too.
void show_detection_warnings(const char *work);

#endif
