// A simplex of K vertices among points of K-1 coordinates.
#ifndef TTS_NUMERIC_SIMPLEX_H
#define TTS_NUMERIC_SIMPLEX_H

#include <stdbool.h>

#include "numeric/matrix.h"

// Picks the K points that are the corners of a simplex, by successive projection (Araújo et al.,
// 2001). Each point gets a leading coordinate of 1. The longest is then a corner; its direction is
// projected out of all the points, and the longest that is left is the next. It stops after K, or
// when only rounding is left, which means that the points lie in a flat. Fills `chosen` with the
// rows, a tie going to the earlier, and returns how many there are.
size_t successive_projection(const Matrix *points, uint32_t *chosen);

// For each point, the K weights that sum to 1 and make it from the vertices; negative outside the
// simplex. False, and no weights, if the vertices are affinely dependent.
bool barycentric_weights(const Matrix *vertices, const Matrix *points, Matrix *weights);

bool spans_a_simplex(const Matrix *vertices);

#endif
