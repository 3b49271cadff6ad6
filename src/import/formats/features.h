// The features of single-cell data: genes, and perhaps antibodies or peaks beside them.
#ifndef TTS_IMPORT_FORMATS_FEATURES_H
#define TTS_IMPORT_FORMATS_FEATURES_H

#include "import/grid/grid.h"

// Any of the lists may be empty, but for the ids.
typedef struct {
    Texts ids, symbols, types;
} Features;

// Keeps those of the type that is wanted, names them along `axis`, and frees the lists.
void keep_features(Grid *grid, Axis *axis, Features *features, const char *source);

#endif
