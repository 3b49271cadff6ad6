// Small dense algebra, by GSL.
#ifndef TTS_NUMERIC_DENSE_H
#define TTS_NUMERIC_DENSE_H

#include <stdbool.h>

#include "numeric/matrix.h"

// All eigenvalues of a symmetric matrix, the greatest first, and the eigenvectors as rows.
Matrix symmetric_eigenvectors(const Matrix *symmetric, double *values);

// False, and no inverse, if the matrix is singular to working accuracy.
bool invert(const Matrix *square, Matrix *inverse);

#endif
