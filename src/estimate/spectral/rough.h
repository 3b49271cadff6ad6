// The leading eigenpairs of G to two or three digits, which is all that a scree plot or a start for
// refinement needs, in a small part of the time.
#ifndef TTS_ESTIMATE_SPECTRAL_ROUGH_H
#define TTS_ESTIMATE_SPECTRAL_ROUGH_H

#include "estimate/spectral/gram.h"
#include "numeric/eigen.h"

// As rough_eigenpairs. Also false if `gram` has no rough keys.
bool gram_rough_pairs(Gram *gram, size_t count, double tolerance, Eigenpairs *pairs);

#endif
