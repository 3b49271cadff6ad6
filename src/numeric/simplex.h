// A simplex of K vertices among points of K-1 coordinates.
#ifndef TTS_NUMERIC_SIMPLEX_H
#define TTS_NUMERIC_SIMPLEX_H

#include <stdbool.h>

#include "numeric/matrix.h"

// Successive projection (Araújo et al., 2001) on the points (1, r): takes the longest, projects it
// out of the rest, and repeats. Fills `chosen` with up to K rows and returns how many; fewer than
// K means that the points lie in a flat. A tie goes to the earlier row.
size_t successive_projection(const Matrix *points, uint32_t *chosen);

// For each point, the K weights that sum to 1 and make it from the vertices; negative outside the
// simplex. False, and no weights, if the vertices are affinely dependent.
bool barycentric_weights(const Matrix *vertices, const Matrix *points, Matrix *weights);

bool spans_a_simplex(const Matrix *vertices);

#endif
