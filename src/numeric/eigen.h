// The greatest eigenvalues of a symmetric matrix, and their vectors. A small matrix is formed and
// solved whole. A large one goes to the Lanczos method, whose stopping rule is in lanczos.h, and is
// then searched for any repeated eigenvalue that the method passed over.
#ifndef TTS_NUMERIC_EIGEN_H
#define TTS_NUMERIC_EIGEN_H

#include "numeric/lanczos.h"

typedef struct {
    double *values; // the algebraically greatest first
    Matrix vectors; // as rows, each with its largest entry positive
    size_t products;
} Eigenpairs;

// `count` is at most the operator's size. Stops with an error if the solver does not converge.
// The caller frees the values and the vectors.
Eigenpairs leading_eigenpairs(const Operator *matrix, size_t count, double tolerance);

void eigenpairs_free(Eigenpairs *pairs);

// Makes the largest entry of each row positive.
void fix_signs(Matrix *vectors);

// The memory that the solver takes.
uint64_t eigen_bytes(size_t size, size_t count);

#endif
