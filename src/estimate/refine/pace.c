#include "estimate/refine/pace.h"

#include <math.h>
#include <string.h>

// A creep gains, in its last few passes, at least this share of what it did in as many before them.
enum { CREEP_PASSES = 3, TWICE_CREEP_PASSES = 2 * CREEP_PASSES };
static const double STEADY = 0.75, LEAST_GAIN = 1e-3;

static bool is_creeping(const Pace *pace) {
    double later = pace->recent[0] - pace->recent[CREEP_PASSES],
           earlier = pace->recent[CREEP_PASSES] - pace->recent[TWICE_CREEP_PASSES];
    return pace->passes > TWICE_CREEP_PASSES && earlier > 0 && later > STEADY * earlier &&
           later * PACE_PASSES < fmin(pace->noise, pace->tolerance) * CREEP_PASSES;
}

bool pace_has_slackened(Pace *pace, double objective, double gain) {
    memmove(pace->recent + 1, pace->recent, PACE_PASSES * sizeof *pace->recent);
    pace->recent[0] = objective;
    double least = pace->tolerance * pace->lenience * fmax(fabs(gain), LEAST_GAIN);
    return (++pace->passes > pace->window &&
            fabs(objective - pace->recent[pace->window]) * PACE_PASSES <
                least * (double)pace->window) ||
           is_creeping(pace);
}
