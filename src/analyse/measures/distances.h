// Compares two sets of topics, matching their words by name.
#ifndef TTS_ANALYSE_MEASURES_DISTANCES_H
#define TTS_ANALYSE_MEASURES_DISTANCES_H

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

#endif
