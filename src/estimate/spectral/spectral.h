// Steps 2 and 3: the K leading eigenvectors of G, divided by the first, make the words' cloud.
#ifndef TTS_ESTIMATE_SPECTRAL_SPECTRAL_H
#define TTS_ESTIMATE_SPECTRAL_SPECTRAL_H

#include "estimate/spectral/gram.h"
#include "stream/cloud.h"

// By the first eigenvector, or by the projection of the mean frequencies on all K.
enum { DIVISOR_FIRST, DIVISOR_MEAN };

typedef struct {
    Cloud cloud; // its metadata is empty
    double *eigenvalues;
    size_t products;
    size_t dropped;     // words whose divisor is not positive
    double faint_share; // of the frequencies, in words whose divisor is far too small for them
} Spectrum;

// `words` names the corpus's words. Stops with an error if the data cannot carry K topics.
Spectrum spectral_cloud(Gram *gram, const Names *words, size_t K, int divisor);
void spectrum_free(Spectrum *spectrum);

#endif
