#ifndef TTS_ESTIMATE_SPECTRAL_SHUFFLE_H
#define TTS_ESTIMATE_SPECTRAL_SHUFFLE_H

#include "corpus/corpus.h"

// A corpus of one topic: each document keeps its length and its number of tokens, and draws those
// from the pooled words. It has what is left of the first one's memory budget.
Corpus *shuffled_corpus(Corpus *corpus, uint64_t seed);

#endif
