// Which of the matrices in an h5ad or a loom file holds the counts.
#ifndef TTS_IMPORT_LAYERS_H
#define TTS_IMPORT_LAYERS_H

#include "import/stored_matrix.h"

// Takes the one that --layer names, or else finds the counts, or else stops with a list of the
// choices. `usual` is the name of the file's main matrix. Its path becomes the grid's `part`.
StoredMatrix choose_layer(const Node *root, const char *usual, Grid *grid);

#endif
