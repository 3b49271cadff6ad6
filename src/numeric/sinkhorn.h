// Optimal transport finds the cheapest plan for moving one distribution of mass onto another. A
// term for the plan's entropy, of weight ε, smooths the plan and lets Sinkhorn's scaling find it
// (Cuturi, 2013).
#ifndef TTS_NUMERIC_SINKHORN_H
#define TTS_NUMERIC_SINKHORN_H

#include "numeric/matrix.h"

// The plan P with row sums `from` and column sums `to` that minimises Σ P (cost + ε log P). Both
// margins sum to 1, and the costs differ by at most 500 ε. It scales rows and columns in turn
// until the margins are off by less than 10⁻¹⁰ in all, or for 100,000 rounds.
Matrix sinkhorn(const Matrix *costs, const double *from, const double *to, double epsilon);

#endif
