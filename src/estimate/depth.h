// Tells deep counts, such as those of sequenced microbiomes, from text and cells.
//
// A document's novelty is the share of its tokens that are the first of their word. Where it is
// small, the noise of sampling is too. Our departures from the paper's start all answer that noise,
// so the options that have an "auto" fall back to the paper's there.
#ifndef TTS_ESTIMATE_DEPTH_H
#define TTS_ESTIMATE_DEPTH_H

#include <stdbool.h>

static inline bool is_deep(double novelty) {
    return novelty < 0.02;
}

#endif
