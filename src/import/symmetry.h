// A symmetric matrix, of which a file lists half.
#ifndef TTS_IMPORT_SYMMETRY_H
#define TTS_IMPORT_SYMMETRY_H

#include "import/grid.h"

// Adds the mirror image of each cell. A file that lists both triangles all the same is taken as it
// stands if they agree, and refused if they do not.
void mirror_cells(Grid *grid);

#endif
