// Compares sets of topics, matching their words by name: the distances between them, and the
// paper's topic resolution, which compares the fits of two random halves of the documents.
#ifndef TTS_ANALYSE_MEASURES_COMPARE_H
#define TTS_ANALYSE_MEASURES_COMPARE_H

#include "format/counts.h"
#include "model/topics.h"

// The l1 distance; one minus the cosine; the Jensen-Shannon divergence, in bits.
typedef enum { DISTANCE_L1, DISTANCE_COSINE, DISTANCE_JENSEN_SHANNON } Distance;

// A row for each topic of `first`, and a column for each of `second`.
Matrix topic_distances(const Topics *first, const Topics *second, Distance distance);

typedef struct {
    double mean;
    uint32_t *partners; // for each topic of the first
    double *distances;  // from each such topic to its partner
} Matching;

// Pairs the topics so that the mean distance is least. Stops with an error if their numbers differ.
Matching match_topics(const Topics *first, const Topics *second, Distance distance);
void matching_free(Matching *matching);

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
