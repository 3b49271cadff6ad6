// A dense matrix of doubles, stored row by row, and the algebra of small ones, which GSL does.
#ifndef TTS_NUMERIC_MATRIX_H
#define TTS_NUMERIC_MATRIX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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
