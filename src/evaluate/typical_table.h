// The table of tts-top --documents: topic, doc, weight, text.
#ifndef TTS_EVALUATE_TYPICAL_TABLE_H
#define TTS_EVALUATE_TYPICAL_TABLE_H

#include "stream/output.h"

// `run` is a run folder, or the topics or the weights in one. With `counts` NULL, they are the
// run's. Says what the run lacks.
void write_typical_documents(const char *run, const char *counts, size_t most, Output *output);

#endif
