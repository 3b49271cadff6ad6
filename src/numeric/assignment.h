// Matches the rows of a matrix of costs to its columns as cheaply as can be: one to one, which is
// the assignment problem, or in shares, which is optimal transport.
#ifndef TTS_NUMERIC_ASSIGNMENT_H
#define TTS_NUMERIC_ASSIGNMENT_H

#include "numeric/matrix.h"

// Gives each row a column of its own, at the least total cost, which it returns. There are at least
// as many columns as rows, and the costs are finite.
//
// It is exact, by shortest augmenting paths (Jonker and Volgenant, 1987): it places one row at a
// time, along the cheapest chain of moves that ends in a free column.
double assign_rows(const Matrix *costs, uint32_t *columns);

// The plan P with row sums `from` and column sums `to` that minimises Σ P (cost + ε log P). Both
// margins sum to 1, and the costs differ by at most 500 ε.
//
// The term for the plan's entropy smooths it, and lets Sinkhorn's method find it (Cuturi, 2013).
// That scales rows and columns in turn until the margins are off by less than 10⁻¹⁰ in all, or for
// 100,000 rounds.
Matrix sinkhorn(const Matrix *costs, const double *from, const double *to, double epsilon);

#endif
