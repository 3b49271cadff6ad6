// The costly part of CR2's degrees of freedom: for each contrast, the sum over all pairs of
// clusters g and h of (t_g' B t_h)², where B = (X'X)⁻ and t is X' times a cluster's corrected
// influence.
#ifndef TTS_ANALYSE_EFFECTS_CLUSTER_OVERLAP_H
#define TTS_ANALYSE_EFFECTS_CLUSTER_OVERLAP_H

#include "analyse/effects/hat_blocks.h"

// One column of X in one block. The entries of a block follow each other, as do those of a cluster.
typedef struct {
    uint32_t column, cluster;
    // Where the block's matrix W starts, for which t = W'W B c, and its size. It has no rows but in
    // the block's first entry.
    uint32_t block_width, block_rank;
    size_t weights;
} OverlapEntry;

// {0} is empty.
typedef struct {
    OverlapEntry *entries;
    size_t count, capacity, clusters;
    double *weights;
    size_t weight_count, weight_capacity;
} ClusterOverlap;

void cluster_overlap_add(ClusterOverlap *overlap, const Block *block);

// The sum for each contrast. The caller frees the result.
double *cluster_overlap_squares(const ClusterOverlap *overlap, const Regression *fit);
void cluster_overlap_free(ClusterOverlap *overlap);

#endif
