// Chooses among starts. EM ends in a local optimum that depends on where it began, and the start
// that leads after a few passes on a sample is usually the one that would have ended best.
//
// The tables given are tried first. Each further start is made from the leader, by a move that EM
// cannot make by itself: some topics are split in two, all are fitted for a while, and the closest
// are merged again (after Ueda, Nakano, Ghahramani and Hinton, "SMEM algorithm for mixture
// models").
#ifndef TTS_ESTIMATE_REFINE_SEARCH_H
#define TTS_ESTIMATE_REFINE_SEARCH_H

#include "estimate/refine/climber.h"

// The most topics that a search of `starts` splits K into, when `tables` of them are given.
size_t widest_search(size_t K, size_t tables, size_t starts);

// Frees the drafts' topics, and returns a climber that is under way from the likeliest start. Sets
// `winner` to the number of that start, from 0.
Climber *search_starts(const Sample *sample, Draft *drafts, size_t count, size_t starts,
                       Ledger *ledger, size_t *winner);

#endif
