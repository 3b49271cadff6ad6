// Names words by their taxa, or adds them up by a rank.
#ifndef TTS_IMPORT_TAXONOMY_H
#define TTS_IMPORT_TAXONOMY_H

#include "import/grid.h"

// The level that --rank names, from 0. Stops with a usage error if it names none.
int level_asked(const char *rank);

// The grid's columns must be its words by now, and have their names.
void apply_taxonomy(Grid *grid);

#endif
