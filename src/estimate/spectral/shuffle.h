#ifndef TTS_ESTIMATE_SPECTRAL_SHUFFLE_H
#define TTS_ESTIMATE_SPECTRAL_SHUFFLE_H

#include "corpus/corpus.h"

// Makes a corpus like this one but with a single topic, to show what noise alone looks like. Each
// document keeps its length and its number of tokens, and draws those from the words of all
// documents together. The new corpus has what is left of the first one's memory budget.
Corpus *shuffled_corpus(Corpus *corpus, uint64_t seed);

#endif
