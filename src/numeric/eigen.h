// Finds a few of the greatest eigenvalues of a symmetric matrix A, and their vectors, from products
// with A alone. A small matrix is formed and solved whole. A large one goes to ARPACK's implicitly
// restarted Lanczos method (Lehoucq, Sorensen and Yang, 1998), and is then searched for any
// repeated eigenvalue that the method passed over.
//
// The method multiplies a starting vector by A again and again, keeps an orthogonal basis of the
// results, and solves the small problem within that basis. When the basis is full it restarts from
// the best of what it has. It stops when ‖A v − λ v‖ is at most the tolerance times |λ| for each
// pair wanted, or after 1000 restarts.
#ifndef TTS_NUMERIC_EIGEN_H
#define TTS_NUMERIC_EIGEN_H

#include <stdbool.h>

#include "numeric/matrix.h"

// A symmetric matrix, known by its products.
typedef struct {
    size_t size;
    void (*multiply)(void *context, const double *v, double *product);
    void *context;
    // For each row, a number that it shares with any row that a symmetry of the matrix swaps it
    // with. These can spare the search for repeated eigenvalues, and may be NULL.
    const double *invariants;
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
