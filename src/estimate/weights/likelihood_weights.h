// A document's weights by likelihood, with the topics fixed.
#ifndef TTS_ESTIMATE_WEIGHTS_LIKELIHOOD_WEIGHTS_H
#define TTS_ESTIMATE_WEIGHTS_LIKELIHOOD_WEIGHTS_H

#include <stdbool.h>

#include "numeric/matrix.h"
#include "numeric/mixture.h"

// The topics as the kernel takes them.
typedef struct {
    MixtureKernel kernel;
    float *table; // the caller frees it
} FloatTopics;

FloatTopics float_topics(const Matrix *probabilities);

// Maximises the multinomial log-likelihood plus `prior` Σ_k log w_k, by EM with momentum. The
// objective is concave, so its gradient bounds what is left to gain; it stops when that is
// within the tolerance. False if it came to its cap of steps first.
bool likelihood_weights(const FloatTopics *topics, const SparseDocument *document, double prior,
                        double *weights);

// Exactly `steps` plain steps from equal weights, as the measures of tts-eval are defined.
void stepped_weights(const FloatTopics *topics, const SparseDocument *document, double prior,
                     size_t steps, double *weights);

#endif
