// The files that name a matrix's words and documents, a name a line.
#ifndef TTS_IMPORT_NAME_LIST_H
#define TTS_IMPORT_NAME_LIST_H

#include "import/grid.h"

// Takes each line's first field. Repeats are kept apart.
Names read_name_list(const char *path, const char *encoding);

// Names the grid's columns (by now words) and rows from the lists that the options give, or else
// from those that lie beside the matrix.
void apply_name_lists(Grid *grid);

#endif
