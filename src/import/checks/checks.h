// Finds the rows and columns of an imported matrix that are not counts: totals, means, parent taxa,
// ids, years, lengths, and a tool's lines for unassigned reads. It leaves out those that are
// certain, warns of those that are likely, and is quiet otherwise.
#ifndef TTS_IMPORT_CHECKS_CHECKS_H
#define TTS_IMPORT_CHECKS_CHECKS_H

#include "import/grid/grid.h"

// Acts on --ignore and --take too, and refuses fractions. If a check shows that a table's rows are
// its words, and the format has not said which way it lies, this sets the grid's orientation.
void check_grid(Grid *grid);

#endif
