// A matrix in an HDF5 file: a dense dataset, or a group with the three lists of a sparse one.
#ifndef TTS_IMPORT_STORED_MATRIX_H
#define TTS_IMPORT_STORED_MATRIX_H

#include "import/grid.h"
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

// A dense dataset, or a sparse group with attributes as anndata writes them.
StoredMatrix find_stored_matrix(const Node *root, const char *path);

// The first values that are not zero.
typedef struct {
    size_t count;
    double most, example; // the second is no count, if there is one such
    bool are_counts, has_negatives;
} Glimpse;

Glimpse glimpse_matrix(const StoredMatrix *matrix);

// Adds the cells to the grid, as they lie in the file, and gives it its sizes.
void read_stored_matrix(const StoredMatrix *matrix, Grid *grid);

#endif
