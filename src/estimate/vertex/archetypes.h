// Archetypal analysis (Javadi and Montanari, 2020; the paper, appendix F). Unlike the other ways to
// hunt vertices it can place one outside the cloud, as it must where no word belongs to a topic
// alone.
//
// The rows of X are the points, those of H are the vertices, and each row of W holds one point's
// weights on the vertices, which are not negative and sum to 1. It minimises ‖X − W H‖² + λ Σ_k
// dist(H_k, conv X)² over W and H, where conv X is the convex hull of the points. The first term
// wants a simplex that holds every point, and the second keeps its vertices near them.
//
// It takes proximal gradient steps on W and on H in turn, with momentum that starts again whenever
// the objective rises. It stops when the objective hardly changes, or at the cap on steps.
#ifndef TTS_ESTIMATE_VERTEX_ARCHETYPES_H
#define TTS_ESTIMATE_VERTEX_ARCHETYPES_H

#include <stdbool.h>

#include "numeric/matrix.h"

typedef struct {
    double lambda;     // 0 to have it chosen, and then set to the choice
    size_t iterations; // the cap
    bool hit_cap;
} ArchetypePlan;

// Moves `vertices` from where they start to the archetypes of `points`.
void fit_archetypes(const Matrix *points, ArchetypePlan *plan, Matrix *vertices);

#endif
