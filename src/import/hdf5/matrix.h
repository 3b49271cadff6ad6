// A matrix in an HDF5 file: a dense dataset, or a group with the three lists of a sparse one. A
// file may have several, called layers, of which one holds the counts.
#ifndef TTS_IMPORT_HDF5_MATRIX_H
#define TTS_IMPORT_HDF5_MATRIX_H

#include "import/grid/grid.h"
#include "import/hdf5/file.h"

typedef enum { STORED_DENSE, STORED_BY_ROWS, STORED_BY_COLUMNS } Storage;

typedef struct {
    const Node *root;
    const char *path; // borrowed
    Storage storage;
    size_t rows, columns;
} StoredMatrix;

// Sets the sizes from two numbers, and frees `shape`. Stops if they are no shape.
void take_shape(StoredMatrix *matrix, const Node *node, Texts shape);

// Adds the cells to the grid, as they lie in the file, and gives it its sizes.
void read_stored_matrix(const StoredMatrix *matrix, Grid *grid);

// Takes the one that --layer names, or else finds the counts, or else stops with a list of the
// choices. `usual` is the name of the file's main matrix. Its path becomes the grid's `part`.
StoredMatrix choose_layer(const Node *root, const char *usual, Grid *grid);

#endif
