// Topics between two stretches of refinement, and the two moves that change their number.
#ifndef TTS_ESTIMATE_REFINE_DRAFT_H
#define TTS_ESTIMATE_REFINE_DRAFT_H

#include "estimate/refine/priors.h"
#include "numeric/matrix.h"

typedef struct {
    Matrix topics;             // a row for each topic, summing to 1 over the first rows of words
    double tokens[MOST_WIDTH]; // of each topic
    Priors priors;
    double likelihood; // for each token, in the last pass
} Draft;

// Returns a draft of `count` topics, at most twice as many, in which the larger topics are each cut
// into two that differ at random. Passes of EM then draw those apart wherever the documents do.
Draft split_topics(const Draft *draft, size_t count, uint64_t seed);

// Joins the two topics that are cheapest to join, again and again, until `count` are left. Those
// among the first `count` that last keep their numbers. `mixing` is from mixing_in_documents, and
// is used up.
void merge_topics(Draft *draft, Matrix *mixing, size_t count);

#endif
