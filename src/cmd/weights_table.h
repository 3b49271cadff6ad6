// The table of documents' weights, as tts-infer and tts-refine write it.
#ifndef TTS_CMD_WEIGHTS_TABLE_H
#define TTS_CMD_WEIGHTS_TABLE_H

#include "estimate/weights/infer.h"

// Weighs each document of the reader by the plan, whose sink is ignored, and says how it went. The
// header has the topics' history. It is left out if the reader counts on from earlier documents.
void write_weights(Output *output, CountsReader *reader, const Topics *topics, InferPlan plan);

#endif
