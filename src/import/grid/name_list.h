// Reads the lists that lie beside a matrix and name its words and its documents.
#ifndef TTS_IMPORT_GRID_NAME_LIST_H
#define TTS_IMPORT_GRID_NAME_LIST_H

#include "import/grid/grid.h"
#include "io/bytes.h"

// Reads a name a line, a table with the names in its first column, a gensim dictionary, or peaks
// in BED. Repeats are kept apart. `expected` is how many the matrix needs, which tells whether the
// first line is a header.
Names read_names_for(const char *path, const char *encoding, size_t expected);
Names read_names_from(Input *input, const char *encoding, size_t expected); // takes it over

// Names the grid's columns (by now words) and rows from the lists that the options give, or else
// from those that lie beside the matrix.
void apply_name_lists(Grid *grid);

#endif
