// The geometry of a simplex of K vertices among points of K − 1 coordinates: the nearest point of a
// convex hull, the corners of a set of points, and the weights that make a point from the vertices.
#ifndef TTS_NUMERIC_SIMPLEX_H
#define TTS_NUMERIC_SIMPLEX_H

#include <stdbool.h>

#include "numeric/matrix.h"

// A corral, in Wolfe's term, is a few of the points of a convex hull, affinely independent, of
// which the point nearest to a target is a weighted mean.
typedef struct {
    size_t size;       // of the corral
    uint32_t *members; // rows of the points
    double *weights;   // positive, and summing to 1
    double *offset;    // from the target to the nearest point

    Matrix shifted, factor; // the members less the target; the Cholesky factor of their products
    double *affine;
} Corral;

Corral corral_new(size_t dimension);
void corral_free(Corral *corral);

// Finds the point of the points' convex hull that is nearest to the target, by Wolfe's method
// (1976), which copes with points that repeat or lie flat. Each round admits to the corral the
// point that lies farthest towards the target, and drops those that then have no weight. It stops
// when no point lies beyond the nearest one in that direction, to a relative 10⁻¹¹, or when the
// distance no longer falls.
//
// Returns the squared distance. Starts from the corral as the last call left it, which saves time
// if the target has moved little; set its size to 0 when the points are others. It may stop early
// with a distance that is too great, once that is at most `enough`.
double project_on_hull(const Matrix *points, const double *target, double enough, Corral *corral);

// Replaces x by the nearest point whose entries are not negative and sum to 1 (Michelot, 1986).
// That is x less some level, with negative entries cleared. Each round sets the level from the
// entries that are still above it, and the rounds stop when no more entries drop out.
void project_on_simplex(double *x, size_t size);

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
