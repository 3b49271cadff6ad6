// Weighted k-means: k-means++ seeding (Arthur and Vassilvitskii, 2007), then Lloyd's steps with
// Hamerly's bounds (2010) until no point moves or `iterations` have run.
#ifndef TTS_NUMERIC_KMEANS_H
#define TTS_NUMERIC_KMEANS_H

#include "numeric/matrix.h"

typedef struct {
    size_t centres, iterations, restarts; // the restart with the least squared error wins
    uint64_t seed;
} KmeansPlan;

// The centres: fewer than planned if there are not so many distinct points. `weights` may be NULL.
Matrix kmeans(const Matrix *points, const double *weights, const KmeansPlan *plan);

#endif
