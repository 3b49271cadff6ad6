#ifndef TTS_ESTIMATE_SPECTRAL_MEDIAN_H
#define TTS_ESTIMATE_SPECTRAL_MEDIAN_H

#include "corpus/corpus.h"

// The median length of the documents that are not empty, or 0 if all are. It is found by sums
// over blocks, so no list of the lengths is ever held.
double median_length(Corpus *corpus);

#endif
