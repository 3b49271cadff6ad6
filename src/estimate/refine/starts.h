// Chooses among starts. EM ends in a local optimum that depends on where it began, so each start
// gets a few passes on a sample, and the likeliest goes on.
//
// The estimates that are given are tried first. Each further start is made from the best so far, by
// a move that EM cannot make by itself: some topics are split in two, all are fitted for a while,
// and the closest are merged again.
#ifndef TTS_ESTIMATE_REFINE_STARTS_H
#define TTS_ESTIMATE_REFINE_STARTS_H

#include "estimate/refine/em.h"

// The most topics that a search of `starts` splits K into, when `given` of them are given.
size_t most_topics_in_search(size_t K, size_t given, size_t starts);

// Frees the topics of the `count` that are given, and returns a run of EM that is under way from
// the likeliest start. Sets `winner` to the number of that start, from 0.
Em *choose_start(const Sample *sample, Estimate *given, size_t count, size_t starts,
                 PassLog *passes, size_t *winner);

#endif
