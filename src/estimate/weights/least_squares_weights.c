#include "estimate/weights/least_squares_weights.h"

#include <math.h>

#include "estimate/tuning.h"
#include "numeric/vector.h"

LeastSquares least_squares_new(const Matrix *probabilities, const double *frequencies) {
    size_t K = probabilities->columns;
    LeastSquares problem = {matrix_copy(probabilities), matrix_new(K, K)};
    for (size_t j = 0; j < probabilities->rows; j++) {
        double *row = matrix_row(&problem.scaled, j);
        vector_scale(row, frequencies[j] > 0 ? 1 / frequencies[j] : 0, K);
        for (size_t k = 0; k < K; k++)
            vector_add_scaled(matrix_row(&problem.normal, k), row[k], matrix_row(probabilities, j),
                              K);
    }
    return problem;
}

void least_squares_free(LeastSquares *problem) {
    matrix_free(&problem->scaled);
    matrix_free(&problem->normal);
}

bool least_squares_weights(const LeastSquares *problem, const SparseDocument *document,
                           double length, double *weights) {
    size_t K = problem->normal.rows;
    double descent[MOST_WIDTH], moved = 1; // minus half the gradient
    vector_fill(descent, 0, K);
    vector_fill(weights, 0, K);
    for (size_t i = 0; i < document->size; i++)
        vector_add_scaled(descent, document->counts[i] / length,
                          matrix_row(&problem->scaled, document->words[i]), K);
    for (size_t sweep = 0; sweep < MOST_LEAST_SQUARES_SWEEPS && moved > LEAST_SQUARES_TOLERANCE;
         sweep++) {
        moved = 0;
        for (size_t k = 0; k < K; k++) {
            const double *row = matrix_row(&problem->normal, k);
            double step =
                row[k] > 0 ? fmax(-weights[k], fmin(1 - weights[k], descent[k] / row[k])) : 0;
            if (step == 0)
                continue;
            weights[k] += step;
            vector_add_scaled(descent, -step, row, K);
            moved = fmax(moved, fabs(step));
        }
    }
    if (vector_normalise(weights, K) == 0)
        vector_fill(weights, NAN, K);
    return moved <= LEAST_SQUARES_TOLERANCE;
}
