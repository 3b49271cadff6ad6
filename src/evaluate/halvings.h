// The paper's topic resolution: fit two random halves of the documents, and compare the topics.
#ifndef TTS_EVALUATE_HALVINGS_H
#define TTS_EVALUATE_HALVINGS_H

#include "stream/counts_reader.h"

// `fit` is a shell command that reads counts and writes topics. Halving h has the parts that
// `tts-cat --part I/2 --seed S` gives for S = `seed` + h. Fills `resolutions`.
void resolve_halvings(CountsReader *reader, const char *fit, uint64_t seed, double *resolutions,
                      size_t count);

#endif
