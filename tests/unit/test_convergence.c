// When EM has converged, for gains that shrink by a known factor from pass to pass.
#include "check.h"
#include "estimate/refine/em.h"

enum { NEVER = 200 };

// The topics have gained a tenth over a single one, and the first pass gains `step`.
static size_t passes_taken(Convergence convergence, double step, double shrinkage) {
    double objective = -8;
    size_t passes = 1;
    for (; passes < NEVER && !has_converged(&convergence, objective, 0.1); passes++) {
        objective += step;
        step *= shrinkage;
    }
    return passes;
}

int main(void) {
    Convergence patient = {2, 0.004, 1, .noise = 0}, wary = {2, 0.004, 1, .noise = 0.01};
    // Two passes must gain less than 8e-5. The sixth and seventh steps are the first to do so.
    CHECK(passes_taken(patient, 1e-3, 0.5) == 8);
    CHECK(passes_taken(wary, 1e-3, 0.5) == 8);
    CHECK(passes_taken(wary, 1e-3, 0.8) == passes_taken(patient, 1e-3, 0.8));

    // A steady gain ends it only if it is less than both the noise and the tolerance.
    CHECK(passes_taken(patient, 3e-4, 1) == NEVER);
    CHECK(passes_taken(wary, 3e-4, 1) == 7);
    CHECK(passes_taken(wary, 5e-4, 1) == NEVER);
    CHECK(passes_taken((Convergence){2, 0.004, 1, .noise = 0.002}, 3e-4, 1) == NEVER);
    CHECK(passes_taken((Convergence){2, 0, 1, .noise = 0.01}, 3e-4, 1) == NEVER);

    CHECK(passes_taken((Convergence){TOLERANCE_PASSES, 0.004, 1, .noise = 0}, 0, 1) ==
          TOLERANCE_PASSES + 1);
    return 0;
}
