// The two moves that change the number of topics, by which refinement leaves a local optimum of EM
// (after Ueda, Nakano, Ghahramani and Hinton, "SMEM algorithm for mixture models").
#ifndef TTS_ESTIMATE_REFINE_SPLIT_MERGE_H
#define TTS_ESTIMATE_REFINE_SPLIT_MERGE_H

#include "estimate/refine/em.h"

// Returns `count` topics, at most twice as many, in which the larger ones are each cut into two
// that differ at random. Passes of EM then draw those apart wherever the documents do.
Estimate split_topics(const Estimate *estimate, size_t count, uint64_t seed);

// How much each pair of topics is mixed within documents, by their weights after the last pass: the
// sum over documents of the entropy of the choice between the two, times their tokens there. Each
// pair is in the row of its later topic.
Matrix mixing_in_documents(const Em *em);

// Merges the two topics that are cheapest to merge, again and again, until `count` are left. Those
// among the first `count` that last keep their numbers. Frees `mixing`.
void merge_topics(Estimate *estimate, Matrix *mixing, size_t count);

#endif
