// A panel is sixteen long vectors of floats side by side. Each of its rows, one entry of all the
// vectors, is a cache line, so a sparse product serves all sixteen for about the cost of one.
// Sums over rows are taken in a fixed order, and are the same for any number of threads.
#ifndef TTS_NUMERIC_PANEL_H
#define TTS_NUMERIC_PANEL_H

#include <stdbool.h>
#include <stddef.h>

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

// Sets products[i] to panels[i]ᵀ x, for `count` panels of `size` rows.
void panels_cross(PanelRow *const *panels, size_t count, size_t size, const PanelRow *x,
                  Square *products);

// Takes Σ panels[i] factors[i] from x.
void panels_subtract(PanelRow *const *panels, size_t count, size_t size, const Square *factors,
                     PanelRow *x);

// Makes the vectors of x orthonormal, and sets the upper triangle R for which the old x is the new
// x R. False, with x unchanged, if they are too nearly dependent.
bool panel_orthonormalise(PanelRow *x, size_t size, Square *R);

#endif
