// Small dense algebra, by GSL.
#ifndef TTS_NUMERIC_DENSE_H
#define TTS_NUMERIC_DENSE_H

#include <stdbool.h>

#include "numeric/matrix.h"

// All eigenvalues of a symmetric matrix, the greatest first, and the eigenvectors as rows.
Matrix symmetric_eigenvectors(const Matrix *symmetric, double *values);

// False, and no inverse, if the matrix is singular to working accuracy.
bool invert(const Matrix *square, Matrix *inverse);

// Keeps a threaded BLAS to one thread: its sums would vary with the thread count, and its
// threads would compete with ours.
void use_serial_blas(void);

#endif
