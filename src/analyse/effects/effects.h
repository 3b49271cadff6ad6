// Who has which topic: each topic's share by group or over time, with intervals.
//
// A topic's weight is regressed on columns of the user's metadata by least squares. The intervals
// tell how documents vary, and only with a run's refits also how another fit would.
#ifndef TTS_ANALYSE_EFFECTS_EFFECTS_H
#define TTS_ANALYSE_EFFECTS_EFFECTS_H

#include "analyse/effects/design.h"
#include "io/output.h"

// What cannot be estimated, as an interval from one document, is NaN.
typedef struct {
    Names levels;      // in their natural order; a trend has one, which is named after the column
    size_t *documents; // of each level
    double *positions; // of each level, as a number or in years; NULL if the levels are groups
    double *degrees_of_freedom; // of each level

    // A row for each level, and a column for each topic. An interval is the estimate ± the margin.
    Matrix estimates, variances, margins;
    Names topics;   // set by effects_find
    double unit;    // multiplies a slope and its margin, to give the user's units; otherwise 1
    bool has_tests; // the estimates are differences or slopes, which can be tested against zero
} Effects;

// The frame has the columns, so of `options` only `versus`, `trend`, `uses_cr1`, `confidence` and
// `refitted_run` matter. With {0}, the estimates are each level's mean weights, with 95% intervals.
Effects effects_estimate(const ModelFrame *frame, WeightSpool *weights,
                         const EffectOptions *options);

// The same from files: `path` has the weights, which are read once, and follow `topics` if there
// are any. Says on standard error how many documents were used, why the others were not, and which
// intervals are rough.
Effects effects_find(const char *path, const Names *topics, const EffectOptions *options);
void effects_free(Effects *effects);

// The table "topic level documents estimate low high", with "p q" if there are tests.
void effects_write(const Effects *effects, Output *output);

#endif
