// Anderson's acceleration of a fixed-point iteration on a row of floats. It blends the last three
// results so that their residuals cancel as far as they can.
#ifndef TTS_NUMERIC_ANDERSON_H
#define TTS_NUMERIC_ANDERSON_H

#include "numeric/mixture.h"

// To start, set `width`, a multiple of eight, and set `steps` to 0. The rest may be left unset.
typedef struct {
    size_t width, steps;
    _Alignas(64) float results[3][MOST_WIDTH], residuals[3][MOST_WIDTH];
} Anderson;

// The iteration took `point` to `result`. Replaces `result` with a better point to go on from.
void anderson_improve(Anderson *history, const float *point, float *result);

#endif
