// FREX scores of the words that may lead a topic, without ranking the whole vocabulary.
//
// FREX is the harmonic mean of two ranks: by probability, and by exclusivity, which is the word's
// probability in the topic over its sum in all topics. A word scores high only if both ranks are
// high, so it is enough to rank the top share of the words by each.
#ifndef TTS_EVALUATE_FREX_H
#define TTS_EVALUATE_FREX_H

#include "numeric/matrix.h"

#define FIRST_FREX_SHARE 0.05

typedef struct {
    uint32_t *words; // those in the top share by both, whose probability is not zero
    double *scores;  // exact
    size_t count;
    double bound; // no other word scores more
} FrexLeaders;

// For `count` topics, from column `first` of `A` on. A `share` of 1 or more scores every word. The
// caller frees the result, and each one's `words` and `scores`.
FrexLeaders *frex_leaders(const Matrix *A, size_t first, size_t count, double share);

#endif
