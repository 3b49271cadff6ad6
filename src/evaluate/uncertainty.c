#include "evaluate/uncertainty.h"

#include <math.h>

#include "numeric/vector.h"

Uncertainty independent_uncertainty(const Regression *fit) {
    size_t C = fit->estimates.rows, K = fit->estimates.columns;
    Uncertainty result = {matrix_new(C, K), allocate(C, sizeof(double))};
    double *pulls = allocate(3 * C + K, sizeof *pulls), *seen = pulls + C, *blind = seen + C,
           *squares = blind + C;
    for (size_t row = 0; row < fit->design->rows; row++) {
        double slack = 1 - regression_pulls(fit, row, pulls);
        regression_residuals(fit, row, squares);
        for (size_t k = 0; k < K; k++)
            squares[k] *= squares[k];
        for (size_t c = 0; c < C; c++) {
            double square = pulls[c] * pulls[c];
            (slack > LEAST_SLACK ? seen : blind)[c] += square;
            if (square > 0 && slack > LEAST_SLACK)
                vector_add_scaled(matrix_row(&result.variances, c), square / (slack * slack),
                                  squares, K);
        }
    }
    for (size_t c = 0; c < C; c++)
        result.freedom[c] = blind[c] > MOST_BLIND * (blind[c] + seen[c])
                                ? NAN
                                : (double)(fit->design->rows - fit->rank);
    free(pulls);
    return result;
}

void uncertainty_free(Uncertainty *uncertainty) {
    matrix_free(&uncertainty->variances);
    free(uncertainty->freedom);
}
