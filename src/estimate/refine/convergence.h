// Says when EM has converged, from the objective after each pass.
//
// It has converged when ten passes, at the present rate, would gain less than the tolerance times
// what the topics have gained over a single one. Topics that the data does not have never get so
// far: they go on gaining a little at a steady rate, by fitting noise. So EM may also stop once it
// no longer slows down, if ten passes gain less than noise could give and less than the tolerance
// itself.
#ifndef TTS_ESTIMATE_REFINE_CONVERGENCE_H
#define TTS_ESTIMATE_REFINE_CONVERGENCE_H

#include "estimate/tuning.h"

// Gains are in log-likelihood a token. Set the first four fields, and leave the rest zero.
typedef struct {
    size_t window; // the passes over which the rate is taken, up to TOLERANCE_PASSES
    double tolerance;
    double lenience; // a factor on it, except in the test for fitting noise
    double noise;    // what fitting noise could gain; 0 never to stop for that
    size_t passes;
    double recent[TOLERANCE_PASSES + 1]; // the objectives, the latest first
} Convergence;

// Takes note of a pass, after which the topics have `gain` over a single one.
bool has_converged(Convergence *convergence, double objective, double gain);

#endif
