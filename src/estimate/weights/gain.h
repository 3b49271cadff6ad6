// How well the topics explain a document. Its gain is the mean, over its tokens, of log(p_j / f_j),
// where p is the topics mixed by its weights and f is the corpus's frequencies. An unknown token
// counts as 0. So the gain is near 0 or below for a document that no topic suits.
#ifndef TTS_ESTIMATE_WEIGHTS_GAIN_H
#define TTS_ESTIMATE_WEIGHTS_GAIN_H

#include <math.h>

#include "estimate/weights/methods.h"
#include "model/documents.h"

// The document's words are rows of `topics` and of `frequencies`, and its length includes
// its unknown tokens. NaN if the weights are.
double document_gain(const FloatTopics *topics, const double *frequencies, const Document *document,
                     const double *weights);

// A finer gain could be written with an exponent, which sort -n does not understand. Adding 0 turns
// -0 into 0.
static inline double rounded_gain(double gain) {
    return round(gain * 1e4) / 1e4 + 0;
}

#endif
