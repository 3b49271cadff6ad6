// The paper's topic resolution: fit two random halves of the documents, and compare the topics.
#ifndef TTS_ANALYSE_MEASURES_RESOLUTION_H
#define TTS_ANALYSE_MEASURES_RESOLUTION_H

#include "format/counts.h"
#include "model/topics.h"

// The mean cosine between matched topics.
double topic_resolution(const Topics *first, const Topics *second);

// Deals the documents into two scratch files, which the caller gives to scratch_file_free.
void write_halves(CountsReader *reader, uint64_t seed, char *paths[2]);

// `fit` is a shell command that reads counts and writes topics. Fills `resolutions`, for
// `count` random splits. Split h has the parts that `tts-cat --part I/2 --seed S` gives for S =
// `seed` + h.
void split_half_resolutions(CountsReader *reader, const char *fit, uint64_t seed,
                            double *resolutions, size_t count);

#endif
