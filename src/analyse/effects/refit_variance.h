// How far the estimates of a regression move when the topics are those of another fit.
#ifndef TTS_ANALYSE_EFFECTS_REFIT_VARIANCE_H
#define TTS_ANALYSE_EFFECTS_REFIT_VARIANCE_H

#include "analyse/effects/regression.h"

// How many refits the run folder has.
size_t count_refits(const char *run);

// Weighs the run's counts by each of its refits, whose topics are matched to the run's, and finds
// the same estimates from those weights. Adds the variance of each estimate to `variances`. There
// must be two refits or more.
void add_refit_variances(const char *run, const Regression *fit, Matrix *variances);

#endif
