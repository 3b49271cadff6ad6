// Compares two sets of topics, matching their words by name.
#ifndef TTS_ANALYSE_MEASURES_COMPARE_H
#define TTS_ANALYSE_MEASURES_COMPARE_H

#include "estimate/consensus/likeness.h"

// The l1 distance; one minus the cosine; the Jensen-Shannon divergence, in bits.
typedef enum { DISTANCE_L1, DISTANCE_COSINE, DISTANCE_JENSEN_SHANNON } Distance;

// A row for each topic of `first`, and a column for each of `second`.
Matrix topic_distances(const Topics *first, const Topics *second, Distance distance);

// The l1 distance; the cosine, which is the paper's topic resolution; the centred cosine.
typedef enum { BY_L1, BY_RESOLUTION, BY_STABILITY } Comparison;

// Pairs the topics so that they are closest on average, and scores each pair. Stops with an error
// if their numbers differ.
Matches match_topics(const Topics *first, const Topics *second, Comparison comparison);

// Gives each topic its nearest in a catalogue of any size, even if another has the same. The
// centred cosine is an error here: it sets a topic against the rest of its table, and the two rests
// differ.
Matches nearest_topics(const Topics *first, const Topics *catalogue, Comparison comparison);

#endif
