// Sketched vertex search (Jin, Ke and Luo, 2017). The sketch is a set of k-means centres that
// stands for the cloud. Any K of them span a simplex, and the best simplex is the one for which the
// centre farthest outside it is nearest.
#ifndef TTS_ESTIMATE_VERTEX_SKETCH_H
#define TTS_ESTIMATE_VERTEX_SKETCH_H

#include "numeric/matrix.h"

// `chosen` holds K affinely independent centres, and is replaced by the best found. The search is
// among `candidates` centres: those K, and the others that lie most apart. It tries every subset
// if there are at most `most_subsets`, and otherwise swaps one vertex at a time until none helps.
void search_sketch(const Matrix *centres, size_t candidates, size_t most_subsets, uint32_t *chosen);

#endif
