// The steps that every matrix takes after its reader.
#ifndef TTS_IMPORT_FINISH_H
#define TTS_IMPORT_FINISH_H

#include "import/grid.h"
#include "stream/count_matrix.h"
#include "stream/output.h"

// Checks the grid, turns it into documents and words, and empties it. What the file says of the
// documents goes to `facts`, unless that is NULL.
void grid_finish(Grid *grid, CountMatrix *matrix, Output *facts);

#endif
