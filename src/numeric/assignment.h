// The assignment problem is to pair rows with columns at the least total cost. This solves it
// exactly by shortest augmenting paths (Jonker and Volgenant, 1987): it places one row at a time,
// along the cheapest chain of moves that ends in a free column, and stops when every row is placed.
#ifndef TTS_NUMERIC_ASSIGNMENT_H
#define TTS_NUMERIC_ASSIGNMENT_H

#include "numeric/matrix.h"

// Optimal transport finds the cheapest plan for moving one distribution of mass onto another. A
// term for the plan's entropy, of weight ε, smooths the plan and lets Sinkhorn's scaling find it
// (Cuturi, 2013).

// The plan P with row sums `from` and column sums `to` that minimises Σ P (cost + ε log P). Both
// margins sum to 1, and the costs differ by at most 500 ε. It scales rows and columns in turn
// until the margins are off by less than 10⁻¹⁰ in all, or for 100,000 rounds.
Matrix sinkhorn(const Matrix *costs, const double *from, const double *to, double epsilon);

// Gives each row a column of its own, at the least total cost, which it returns. There are at
// least as many columns as rows, and the costs are finite.
double assign_rows(const Matrix *costs, uint32_t *columns);

#endif
