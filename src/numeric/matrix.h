// Dense vectors and matrices of doubles, and the algebra of small matrices, which GSL does.
#ifndef TTS_NUMERIC_MATRIX_H
#define TTS_NUMERIC_MATRIX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

// Arithmetic on arrays of doubles, and their order. It is inline, since most arrays are K long and
// a call would cost as much.

static inline void vector_copy(double *to, const double *from, size_t size) {
    if (size)
        memcpy(to, from, size * sizeof *to);
}

static inline void vector_fill(double *x, double value, size_t size) {
    for (size_t i = 0; i < size; i++)
        x[i] = value;
}

static inline double vector_sum(const double *x, size_t size) {
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += x[i];
    return sum;
}

static inline double vector_dot(const double *x, const double *y, size_t size) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < size; i++)
        sum += x[i] * y[i];
    return sum;
}

static inline double squared_distance(const double *x, const double *y, size_t size) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < size; i++)
        sum += (x[i] - y[i]) * (x[i] - y[i]);
    return sum;
}

static inline void vector_scale(double *x, double factor, size_t size) {
    for (size_t i = 0; i < size; i++)
        x[i] *= factor;
}

static inline void vector_add_scaled(double *restrict to, double factor, const double *restrict x,
                                     size_t size) {
    for (size_t i = 0; i < size; i++)
        to[i] += factor * x[i];
}

// Scales to a sum of 1, unless the sum is not positive. Returns the sum that it had.
static inline double vector_normalise(double *x, size_t size) {
    double sum = vector_sum(x, size);
    for (size_t i = 0; sum > 0 && i < size; i++)
        x[i] /= sum;
    return sum;
}

// The first position of the greatest entry.
static inline size_t vector_argmax(const double *x, size_t size) {
    size_t best = 0;
    for (size_t i = 1; i < size; i++)
        if (x[i] > x[best])
            best = i;
    return best;
}

// Positions by falling value, the earlier first in a tie. The caller frees the result.
uint32_t *order_by_falling(const double *values, size_t size);

typedef struct {
    size_t rows, columns;
    double *values;
} Matrix;

Matrix matrix_new(size_t rows, size_t columns); // of zeros
Matrix matrix_copy(const Matrix *matrix);
Matrix matrix_transposed(const Matrix *matrix);
void matrix_free(Matrix *matrix);

static inline double *matrix_row(const Matrix *matrix, size_t row) {
    return matrix->values + row * matrix->columns;
}

// Appends a row, not zeroed. `capacity` counts rows, and starts at 0 for a matrix with none.
double *matrix_add_row(Matrix *matrix, size_t *capacity);

// The rows listed, in that order: as a new matrix, or in place.
Matrix matrix_of_rows(const Matrix *matrix, const uint32_t *rows, size_t count);
void matrix_keep_rows(Matrix *matrix, const uint32_t *rows, size_t count);

double *matrix_column_sums(const Matrix *matrix); // the caller frees them
double *matrix_centre(Matrix *matrix);            // subtracts the mean row, which the caller frees
void matrix_divide_columns(Matrix *matrix, const double *divisors);

// All eigenvalues of a symmetric matrix, the greatest first, and the eigenvectors as rows.
Matrix symmetric_eigenvectors(const Matrix *symmetric, double *values);

// False, and no inverse, if the matrix is singular to working accuracy.
bool invert(const Matrix *square, Matrix *inverse);

#endif
