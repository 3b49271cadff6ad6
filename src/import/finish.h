// The steps that every matrix takes after its reader.
#ifndef TTS_IMPORT_FINISH_H
#define TTS_IMPORT_FINISH_H

#include "import/grid.h"

// Checks the grid, turns it into documents and words, and empties it.
void grid_finish(Grid *grid, CountMatrix *matrix);

#endif
