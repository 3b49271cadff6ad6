// How well the topics explain each document; estimate/weights/gain.h defines the gain.
#ifndef TTS_ANALYSE_MEASURES_DOCUMENT_GAINS_H
#define TTS_ANALYSE_MEASURES_DOCUMENT_GAINS_H

#include "format/counts.h"
#include "model/topics.h"

// Weighs the documents as tts-infer does, and writes the table "doc tokens known gain".
void write_document_gains(Output *output, CountsReader *reader, const Topics *topics);

#endif
