#include "numeric/simplex.h"

#include <math.h>

#include "base/cpu.h"
#include "base/memory.h"
#include "numeric/dense.h"
#include "numeric/vector.h"

// Against a point's own squared length: what is left below this is rounding in its twelve digits.
static const double NEGLIGIBLE = 1e-20;

static Matrix with_leading_ones(const Matrix *points) {
    Matrix lifted = matrix_new(points->rows, points->columns + 1);
    for (size_t i = 0; i < points->rows; i++) {
        matrix_row(&lifted, i)[0] = 1;
        vector_copy(matrix_row(&lifted, i) + 1, matrix_row(points, i), points->columns);
    }
    return lifted;
}

VECTORISED size_t successive_projection(const Matrix *points, uint32_t *chosen) {
    Matrix residuals = with_leading_ones(points);
    size_t K = residuals.columns, found = 0;
    double *direction = allocate(K, sizeof *direction),
           *floors = allocate(points->rows, sizeof *floors);
    for (; found < K; found++) {
        double longest = 0;
        for (size_t i = 0; i < residuals.rows; i++) {
            double *row = matrix_row(&residuals, i);
            vector_add_scaled(row, -vector_dot(row, direction, K), direction, K);
            double squared = vector_dot(row, row, K);
            if (!found)
                floors[i] = NEGLIGIBLE * squared;
            if (squared <= longest || squared <= floors[i])
                continue;
            longest = squared;
            chosen[found] = (uint32_t)i;
        }
        if (longest == 0)
            break;
        vector_copy(direction, matrix_row(&residuals, chosen[found]), K);
        vector_scale(direction, 1 / sqrt(longest), K);
    }
    matrix_free(&residuals);
    free(direction);
    free(floors);
    return found;
}

VECTORISED bool barycentric_weights(const Matrix *vertices, const Matrix *points, Matrix *weights) {
    size_t K = vertices->rows;
    Matrix lifted = with_leading_ones(vertices), inverse;
    // Rows are brought to one length, so that one far vertex does not make the rest look flat.
    double *lengths = allocate(K, sizeof *lengths);
    for (size_t k = 0; k < K; k++) {
        lengths[k] = sqrt(vector_dot(matrix_row(&lifted, k), matrix_row(&lifted, k), K));
        vector_scale(matrix_row(&lifted, k), 1 / lengths[k], K);
    }
    bool independent = invert(&lifted, &inverse);
    if (independent) {
        matrix_divide_columns(&inverse, lengths);
        *weights = matrix_new(points->rows, K);
        for (size_t i = 0; i < points->rows; i++) {
            vector_copy(matrix_row(weights, i), inverse.values, K);
            for (size_t c = 1; c < K; c++)
                vector_add_scaled(matrix_row(weights, i), matrix_row(points, i)[c - 1],
                                  matrix_row(&inverse, c), K);
        }
        matrix_free(&inverse);
    }
    matrix_free(&lifted);
    free(lengths);
    return independent;
}

bool spans_a_simplex(const Matrix *vertices) {
    Matrix none = {0, vertices->columns, NULL}, weights = {0};
    bool spans = barycentric_weights(vertices, &none, &weights);
    matrix_free(&weights);
    return spans;
}
