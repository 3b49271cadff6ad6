// Places each word as a point in K − 1 dimensions (the paper, section 2.2).
//
// Let ξ_1 to ξ_K be the K leading eigenvectors of G. Word j's entries in them all grow with its
// frequency, and dividing by the first, the divisor, takes that away: its point is (ξ_2(j), ...,
// ξ_K(j)) / ξ_1(j). Without noise these points, the cloud, fill a simplex with one vertex for each
// topic. A word whose divisor is not positive has no place there, and is dropped.
#ifndef TTS_ESTIMATE_SPECTRAL_SPECTRAL_H
#define TTS_ESTIMATE_SPECTRAL_SPECTRAL_H

#include "estimate/spectral/gram.h"
#include "model/cloud.h"

// By the first eigenvector, or by the projection of the mean frequencies on all K. The
// automatic choice is the first for deep counts, unless it is faint on words that matter.
enum { DIVISOR_FIRST, DIVISOR_MEAN, DIVISOR_AUTO };

typedef struct {
    Cloud cloud; // its header is empty
    double *eigenvalues;
    size_t products;
    size_t dropped;     // words whose divisor is not positive
    double faint_share; // of the frequencies, in words whose divisor is far too small for them
} Spectrum;

// `words` names the corpus's words. Stops with an error if the data cannot carry K topics.
Spectrum spectral_cloud(Gram *gram, const Names *words, size_t K, int divisor);
void spectrum_free(Spectrum *spectrum);

#endif
