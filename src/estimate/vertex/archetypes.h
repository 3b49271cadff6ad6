// Archetypal analysis (Javadi and Montanari, 2020): minimise ‖X − W H‖² + λ Σ_k dist(H_k, conv X)²
// over the vertices H and over W, whose rows lie on the simplex. Unlike the other hunters it can
// place a vertex outside the cloud, where a topic has no anchor word.
//
// It alternates proximal gradient steps on W and H, with momentum that restarts when the objective
// rises, and stops when the objective has all but ceased to fall.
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
