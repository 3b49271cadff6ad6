// A regression's standard errors, which assume neither equal variances nor, given clusters,
// independent documents.
#ifndef TTS_ANALYSE_EFFECTS_ROBUST_ERRORS_H
#define TTS_ANALYSE_EFFECTS_ROBUST_ERRORS_H

#include "analyse/effects/regression.h"

// The degrees of freedom are NaN for a contrast whose error the data cannot tell.
typedef struct {
    Matrix variances; // a row for each contrast, and a column for each topic
    double *freedom;  // for each contrast
} RobustVariances;

// HC3 (MacKinnon and White 1985): each residual is divided by one minus its row's leverage.
RobustVariances hc3_variances(const Regression *fit);

// CR2, with Satterthwaite's degrees of freedom (Bell and McCaffrey 2002). With `is_cr1`, CR1
// with one degree fewer than there are clusters.
RobustVariances cluster_robust_variances(const Regression *fit, bool is_cr1);

void robust_variances_free(RobustVariances *uncertainty);

#endif
