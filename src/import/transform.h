// Changes the counts as the options ask: it names words by their taxa or adds them up, makes counts
// of proportions or estimates, and drops words.
#ifndef TTS_IMPORT_TRANSFORM_H
#define TTS_IMPORT_TRANSFORM_H

#include "import/grid/grid.h"

// The grid's rows must be its documents by now, and its words must have their names.
void transform_grid(Grid *grid);

#endif
