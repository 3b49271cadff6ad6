// Weighted k-means places centres so as to make the weighted sum of squared distances from each
// point to its nearest centre small.
//
// The first centres are drawn by k-means++ (Arthur and Vassilvitskii, 2007), which favours points
// far from those already drawn. Lloyd's steps then give each point to its nearest centre and move
// each centre to the mean of its points, until no point changes centre or `iterations` have run.
//
// The full method works in doubles, and Hamerly's bounds (2010) on each point's distances spare
// most of the comparisons. The rough one is for many centres in many dimensions, where bounds spare
// few and it is quicker to make them all, in floats at full vector width. Its draws have the same
// chances, but seldom change when the points move a little, so their last digits hardly matter.
#ifndef TTS_NUMERIC_KMEANS_H
#define TTS_NUMERIC_KMEANS_H

#include <stdbool.h>

#include "numeric/matrix.h"

typedef struct {
    size_t centres, iterations, restarts; // the restart with the least squared error wins
    uint64_t seed;
    bool rough;
} KmeansPlan;

// The centres: fewer than planned if there are not so many distinct points. `weights` may be NULL.
Matrix kmeans(const Matrix *points, const double *weights, const KmeansPlan *plan);

#endif
