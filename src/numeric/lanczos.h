// One run of ARPACK's implicitly restarted Lanczos method (Lehoucq, Sorensen and Yang, 1998).
#ifndef TTS_NUMERIC_LANCZOS_H
#define TTS_NUMERIC_LANCZOS_H

#include <stdbool.h>

#include "numeric/matrix.h"

// A symmetric matrix, known by its products.
typedef struct {
    size_t size;
    void (*multiply)(void *context, const double *v, double *product);
    void *context;
    const double *marks; // for each row, a number that any symmetry of the matrix keeps; or NULL
} Operator;

typedef struct {
    size_t wanted, basis; // wanted < basis <= size
    double tolerance;     // on each pair's residual, relative to its eigenvalue
    uint64_t seed;        // of the starting vector
} LanczosPlan;

// Finds the algebraically greatest eigenvalues, in rising order, and their vectors as rows.
// Adds to `products`. False, and no vectors, if they did not converge.
bool lanczos(const Operator *matrix, const LanczosPlan *plan, double *values, Matrix *vectors,
             size_t *products);

#endif
