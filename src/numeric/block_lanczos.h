// Finds the greatest eigenvalues of a large symmetric matrix A, and their vectors, to a few digits
// and in few products, by the block Lanczos method (Golub and Underwood, 1977) in floats.
//
// The method multiplies a panel of sixteen vectors by A again and again, and makes each result
// orthogonal to all before it. Within that basis A is a small banded matrix, which is solved
// exactly. It stops when ‖A v − λ v‖ is at most the tolerance times λ for each pair wanted.
#ifndef TTS_NUMERIC_BLOCK_LANCZOS_H
#define TTS_NUMERIC_BLOCK_LANCZOS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "numeric/eigen.h"

// A panel is sixteen long vectors of floats side by side. Each of its rows, one entry of all the
// vectors, is a cache line, so a sparse product serves all sixteen for about the cost of one.
// Sums over rows are taken in a fixed order, and are the same for any number of threads.

enum { PANEL_WIDTH = 16 };
typedef float PanelRow __attribute__((vector_size(PANEL_WIDTH * sizeof(float)), aligned(64)));

typedef struct {
    PanelRow rows[PANEL_WIDTH];
} Square;

// Adds factor times x. In the hot loops this stands for the operators, which GCC compiles badly for
// a processor whose vectors are narrower than a row.
static inline void add_scaled_row(float *restrict to, float factor, const float *restrict x) {
#pragma omp simd
    for (size_t i = 0; i < PANEL_WIDTH; i++)
        to[i] += factor * x[i];
}

PanelRow *panel_new(size_t size); // of zeros; release with free()

// A symmetric matrix, known by its products with panels.
typedef struct {
    size_t size;
    void (*multiply)(void *context, const PanelRow *x, PanelRow *product);
    void *context;
    const uint64_t *keys; // each row's seed, so that the start does not depend on the rows' order
    double rounding;      // an eigenvalue below this may be lost in the products' rounding
} PanelOperator;

// An orthonormal basis of the space that a random panel and its products with A span, grown a panel
// at a time. {0} is empty. There is one more panel than steps. Within the basis A is banded:
//   A panels[i] = panels[i − 1] below[i − 1]ᵀ + panels[i] diagonal[i] + panels[i + 1] below[i].
typedef struct {
    size_t steps;
    PanelRow **panels;
    Square *diagonal, *below;
} LanczosBasis;

// Goes on until the basis has at least this many steps. False if A's rank is too low for that; the
// basis can then only be freed.
bool krylov_grow(LanczosBasis *basis, const PanelOperator *matrix, size_t steps);

void krylov_free(LanczosBasis *basis);

typedef struct {
    size_t count;                     // of the pairs wanted
    size_t least_panels, most_panels; // the basis in which they are first, and last, looked for
    double tolerance, last_tolerance; // the second is for that last look
    // An eigenvalue under this share of the first is too small for floats, and two that differ by
    // less than this share may be equal.
    double resolution;
} RoughPlan;

// As leading_eigenpairs. `basis` starts empty, and may be kept for another call with the same
// matrix, which is then quicker and has the same result.
//
// False, with an empty basis and no pairs, where this method cannot be trusted and
// leading_eigenpairs must decide: if the matrix is small or of low rank, if an eigenvalue wanted is
// too small for floats or is repeated sixteen times, or if the pairs do not converge.
bool rough_eigenpairs(const PanelOperator *matrix, LanczosBasis *basis, const RoughPlan *plan,
                      Eigenpairs *pairs);

// The most memory that it takes: none if the matrix is too small for it.
uint64_t rough_eigen_bytes(size_t size, const RoughPlan *plan);

#endif
