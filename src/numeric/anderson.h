// Anderson's acceleration of a fixed-point iteration on a row of floats. It blends the last three
// results so that their residuals cancel as far as they can.
#ifndef TTS_NUMERIC_ANDERSON_H
#define TTS_NUMERIC_ANDERSON_H

#include "numeric/mixture.h"

// To start, set the first three fields. The rest may be left unset.
typedef struct {
    size_t width; // a multiple of eight
    size_t steps; // 0
    double ridge; // keeps the blend modest where the residuals changed in almost the same way twice
    _Alignas(64) float results[3][MOST_WIDTH], residuals[3][MOST_WIDTH];
} Anderson;

// The iteration took `point` to `result`. Replaces `result` with a better point to go on from.
void anderson_improve(Anderson *history, const float *point, float *result);

#endif
