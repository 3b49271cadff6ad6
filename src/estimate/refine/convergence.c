#include "estimate/refine/convergence.h"

#include <string.h>

enum { TWICE_STEADY_PASSES = 2 * STEADY_PASSES };
_Static_assert((int)TWICE_STEADY_PASSES <= (int)TOLERANCE_PASSES, "too few objectives are kept");

static bool is_fitting_noise(const Convergence *convergence) {
    const double *recent = convergence->recent;
    double later = recent[0] - recent[STEADY_PASSES],
           earlier = recent[STEADY_PASSES] - recent[TWICE_STEADY_PASSES],
           slight = fmin(convergence->noise, convergence->tolerance);
    return convergence->passes > TWICE_STEADY_PASSES && earlier > 0 &&
           later > STEADY_SHARE * earlier && later * TOLERANCE_PASSES < slight * STEADY_PASSES;
}

bool has_converged(Convergence *convergence, double objective, double gain) {
    double *recent = convergence->recent;
    size_t window = convergence->window;
    memmove(recent + 1, recent, TOLERANCE_PASSES * sizeof *recent);
    recent[0] = objective;
    double least = convergence->tolerance * convergence->lenience * fmax(fabs(gain), LEAST_GAIN);
    return (++convergence->passes > window &&
            fabs(objective - recent[window]) * TOLERANCE_PASSES < least * (double)window) ||
           is_fitting_noise(convergence);
}
