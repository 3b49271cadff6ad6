// BIOM 1, which is one object of JSON.
#ifndef TTS_IMPORT_FORMATS_BIOM_JSON_H
#define TTS_IMPORT_FORMATS_BIOM_JSON_H

#include "import/grid/grid.h"

// Whether the input begins as such a file does. It is left to be read.
bool is_biom_json(Input *input);

// Takes the input over.
void read_biom_json(Input *input, Grid *grid);

#endif
