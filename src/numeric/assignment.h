// The assignment problem is to pair rows with columns at the least total cost. This solves it
// exactly by shortest augmenting paths (Jonker and Volgenant, 1987): it places one row at a time,
// along the cheapest chain of moves that ends in a free column, and stops when every row is placed.
#ifndef TTS_NUMERIC_ASSIGNMENT_H
#define TTS_NUMERIC_ASSIGNMENT_H

#include "numeric/matrix.h"

// Gives each row a column of its own, at the least total cost, which it returns. There are at
// least as many columns as rows, and the costs are finite.
double assign_rows(const Matrix *costs, uint32_t *columns);

#endif
