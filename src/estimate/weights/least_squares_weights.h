// A document's weights as the paper finds them (section 4.1), by weighted least squares. It
// minimises Σ_j (d_j − Σ_k A_jk w_k)² / M_j over [0, 1]^K by coordinate descent, and rescales to a
// sum of 1. Here d is the document's frequencies, A the topics and M the corpus's frequencies.
#ifndef TTS_ESTIMATE_WEIGHTS_LEAST_SQUARES_WEIGHTS_H
#define TTS_ESTIMATE_WEIGHTS_LEAST_SQUARES_WEIGHTS_H

#include <stdbool.h>

#include "numeric/matrix.h"
#include "numeric/mixture.h"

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
