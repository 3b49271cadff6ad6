// The three ways to find one document's weights with the topics fixed: by likelihood, by the rule
// under which the topics were fitted, and by the paper's least squares.
#ifndef TTS_ESTIMATE_WEIGHTS_METHODS_H
#define TTS_ESTIMATE_WEIGHTS_METHODS_H

#include <stdbool.h>

#include "estimate/weights/document_em.h"
#include "model/topics.h"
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

// The rule under which the topics were fitted, as a model of documents. Borrows the topics.
DocumentModel fitted_model(const FloatTopics *topics, const DocumentRule *rule);

// Steps until the weights hardly move, and gives the share of the document's
// tokens in each topic. The prior has a say in where each token goes, but adds nothing of its own,
// which in a short document would drown the tokens. False if it came to its cap of steps first.
bool fitted_weights(const DocumentModel *model, const SparseDocument *document, double *weights);

// A document's weights as the paper finds them (section 4.1), by weighted least squares. It
// minimises Σ_j (d_j − Σ_k A_jk w_k)² / M_j over [0, 1]^K by coordinate descent, and rescales to a
// sum of 1. Here d is the document's frequencies, A the topics and M the corpus's frequencies.

typedef struct {
    Matrix scaled, normal; // A_jk / M_j, and Aᵀ M⁻¹ A
} LeastSquares;

// Words of frequency 0 are left out of the sum.
LeastSquares least_squares_new(const Matrix *probabilities, const double *frequencies);
void least_squares_free(LeastSquares *problem);

// False if it came to its cap of sweeps first.
bool least_squares_weights(const LeastSquares *problem, const SparseDocument *document,
                           double length, double *weights);

#endif
