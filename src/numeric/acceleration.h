// Anderson's acceleration of a fixed-point iteration on a row of floats. It blends the last three
// results so that their residuals cancel as far as they can.
#ifndef TTS_NUMERIC_ACCELERATION_H
#define TTS_NUMERIC_ACCELERATION_H

#include "numeric/mixture.h"

// Nesterov's momentum, for numbers that must stay positive.

// Steps on from `now` as it came from `before`, but never most of the way to zero.
static inline float pushed_on(float now, float before, float momentum) {
    float ahead = now + momentum * (now - before), least = 0.3F * now;
    return ahead > least ? ahead : least;
}

// The momentum after `run` good steps in a row: it starts at 0 and rises towards 1.
static inline float momentum_after(float run) {
    return run / (run + 3);
}

// To start, set `width`, a multiple of eight, and set `steps` to 0. The rest may be left unset.
typedef struct {
    size_t width, steps;
    _Alignas(64) float results[3][MOST_WIDTH], residuals[3][MOST_WIDTH];
} Anderson;

// The iteration took `point` to `result`. Replaces `result` with a better point to go on from.
void anderson_improve(Anderson *history, const float *point, float *result);

#endif
