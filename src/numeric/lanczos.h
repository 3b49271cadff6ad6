// Finds a few of the greatest eigenvalues of a large symmetric matrix A, and their vectors, from
// products with A alone, by ARPACK's implicitly restarted Lanczos method (Lehoucq, Sorensen and
// Yang, 1998).
//
// The method multiplies a starting vector by A again and again, keeps an orthogonal basis of the
// results, and solves the small problem within that basis. When the basis is full it restarts from
// the best of what it has. It stops when ‖A v − λ v‖ is at most the tolerance times |λ| for each
// pair wanted, or after 1000 restarts.
#ifndef TTS_NUMERIC_LANCZOS_H
#define TTS_NUMERIC_LANCZOS_H

#include <stdbool.h>

#include "numeric/matrix.h"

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
    size_t wanted, basis; // wanted < basis <= size
    double tolerance;     // on each pair's residual, relative to its eigenvalue
    uint64_t seed;        // of the starting vector
} LanczosPlan;

// Finds the algebraically greatest eigenvalues, in rising order, and their vectors as rows.
// Adds to `products`. False, and no vectors, if they did not converge; any other trouble in
// ARPACK stops the tool with an error that names it.
bool lanczos(const Operator *matrix, const LanczosPlan *plan, double *values, Matrix *vectors,
             size_t *products);

#endif
