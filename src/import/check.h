// The step that looks at a matrix's numbers after any reader. It leaves out the rows and columns
// that are certainly no counts, warns of those that probably are not, and is quiet otherwise.
#ifndef TTS_IMPORT_CHECK_H
#define TTS_IMPORT_CHECK_H

#include "import/grid.h"

// Acts on --ignore and --take too. Where the signs show that a table's rows are its words, and
// nothing else has said which way it lies, it sets the grid's orientation.
void check_grid(Grid *grid);

#endif
