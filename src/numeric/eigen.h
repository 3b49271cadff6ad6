// The greatest eigenvalues of a symmetric matrix, and their vectors. A small matrix is formed and
// solved whole. A large one goes to the Lanczos method, whose stopping rule is in lanczos.h, and is
// then searched for any repeated eigenvalue that the method passed over.
#ifndef TTS_NUMERIC_EIGEN_H
#define TTS_NUMERIC_EIGEN_H

#include <stdbool.h>

#include "numeric/matrix.h"

// Finds a few of the greatest eigenvalues of a large symmetric matrix A, and their vectors, from
// products with A alone, by ARPACK's implicitly restarted Lanczos method (Lehoucq, Sorensen and
// Yang, 1998).
//
// The method multiplies a starting vector by A again and again, keeps an orthogonal basis of the
// results, and solves the small problem within that basis. When the basis is full it restarts from
// the best of what it has. It stops when ‖A v − λ v‖ is at most the tolerance times |λ| for each
// pair wanted, or after 1000 restarts.

// A symmetric matrix, known by its products.
typedef struct {
    size_t size;
    void (*multiply)(void *context, const double *v, double *product);
    void *context;
    // Each row's mark is a number that it shares with any row that a symmetry of the matrix swaps
    // it with. Marks can spare the search for equal eigenvalues, and may be NULL.
    const double *marks;
} Operator;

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
