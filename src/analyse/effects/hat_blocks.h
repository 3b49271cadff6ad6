// Each cluster's part H = X (X'X)⁻ X' of a regression's hat matrix, made diagonal.
//
// H has a row for each document, so it is never formed. Only the directions that the cluster's
// columns of X span have any leverage or influence, and they are few. Where the design is a single
// factor, H falls apart further, into a block for each level. Where a block is wide and the
// contrasts are few, only the directions that matter to them are found.
#ifndef TTS_ANALYSE_EFFECTS_HAT_BLOCKS_H
#define TTS_ANALYSE_EFFECTS_HAT_BLOCKS_H

#include <math.h>

#include "analyse/effects/regression.h"

// Where one minus the leverage is this small the fit is exact, and the residual tells nothing of
// the error.
#define LEAST_RESIDUAL_SHARE 1e-6

// What CR2 multiplies a direction's influence by; 0 where the fit is exact.
static inline double cr2_factor(double leverage) {
    return 1 - leverage > LEAST_RESIDUAL_SHARE ? 1 / sqrt(1 - leverage) : 0;
}

// Each matrix has a row for each of those directions: a unit eigenvector u of the block.
typedef struct {
    bool ends_cluster; // it is its cluster's last
    size_t width;      // how many columns of X its rows have
    uint32_t *columns; // which they are
    double *leverages; // the eigenvalues
    Matrix loadings;   // u'X, over those columns
    Matrix residuals;  // u'e, for each topic
} Block;

// Calls `visit` for each block, cluster by cluster.
void visit_blocks(const Regression *fit, void (*visit)(const Block *block, void *context),
                  void *context);

#endif
