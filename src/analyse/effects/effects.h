// Who has which topic: each topic's share by group or over time, with intervals.
//
// A topic's weight is regressed on columns of the user's metadata by least squares. The topics are
// taken as given: the intervals tell how documents vary, and not how another fit would.
#ifndef TTS_ANALYSE_EFFECTS_EFFECTS_H
#define TTS_ANALYSE_EFFECTS_EFFECTS_H

#include "analyse/effects/design.h"
#include "base/names.h"
#include "io/output.h"

// What cannot be estimated, as an interval from one document, is NaN.
typedef struct {
    double estimate, low, high;
    double p, q; // for differences and trends
} Effect;

typedef struct {
    size_t K;
    Names levels;      // in their natural order; a trend has one, which is named after the column
    size_t *documents; // of each level
    double *positions; // of each level, as a number or in years; NULL if the levels are groups
    Effect *effects;   // that of topic k at level l is at k * levels.count + l
    bool has_tests;
} Effects;

// `path` is a file of weights, which is read once and never held in memory. Says on standard error
// how many documents were used, and why the others were not.
Effects effects_find(const char *path, const EffectQuestion *question);
void effects_free(Effects *effects);

// The table "topic level documents estimate low high", with "p q" if there are tests.
void effects_write(const Effects *effects, Output *output);

#endif
