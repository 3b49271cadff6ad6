// An orthonormal basis of the space that a random panel and its products with a symmetric matrix A
// span, grown a panel at a time. Within it A is banded:
//   A panels[i] = panels[i − 1] below[i − 1]ᵀ + panels[i] diagonal[i] + panels[i + 1] below[i].
#ifndef TTS_NUMERIC_KRYLOV_H
#define TTS_NUMERIC_KRYLOV_H

#include <stdint.h>

#include "numeric/panel.h"

typedef struct {
    size_t size;
    void (*multiply)(void *context, const PanelRow *x, PanelRow *product);
    void *context;
    const uint64_t *keys; // each row's seed, so that the start does not depend on the rows' order
    double rounding;      // an eigenvalue below this may be lost in the products' rounding
} PanelOperator;

// {0} is empty. There is one more panel than steps.
typedef struct {
    size_t steps;
    PanelRow **panels;
    Square *diagonal, *below;
} Krylov;

// Goes on until the basis has at least this many steps. False if A's rank is too low for that; the
// basis can then only be freed.
bool krylov_grow(Krylov *basis, const PanelOperator *matrix, size_t steps);

void krylov_free(Krylov *basis);

#endif
