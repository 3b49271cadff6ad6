// The k-means of kmeans.h with its distances in floats, for many centres in many dimensions, where
// bounds spare few comparisons and it is quicker to make them all at full vector width.
//
// Its draws are made by a race, which gives the same chances as k-means++ but seldom has another
// winner when the points move a little. So a cloud's last digits hardly matter to the centres.
#ifndef TTS_NUMERIC_ROUGH_KMEANS_H
#define TTS_NUMERIC_ROUGH_KMEANS_H

#include "numeric/matrix.h"

// One run, from which kmeans keeps the best. Points that floats cannot tell apart count as one.
// Sets `nearest` to each point's centre.
Matrix rough_kmeans(const Matrix *points, const double *weights, size_t wanted, size_t iterations,
                    uint64_t seed, uint32_t *nearest);

#endif
