// Nesterov's momentum, for numbers that must stay positive.
#ifndef TTS_NUMERIC_MOMENTUM_H
#define TTS_NUMERIC_MOMENTUM_H

// Steps on from `now` as it came from `before`, but never most of the way to zero.
static inline float pushed_on(float now, float before, float momentum) {
    float ahead = now + momentum * (now - before), least = 0.3F * now;
    return ahead > least ? ahead : least;
}

// The momentum after `run` good steps in a row: it starts at 0 and rises towards 1.
static inline float momentum_after(float run) {
    return run / (run + 3);
}

#endif
