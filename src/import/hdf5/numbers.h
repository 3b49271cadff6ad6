// The numbers of a dataset, read a tile at a time. A tile is a chunk, or a slab of modest size.
#ifndef TTS_IMPORT_HDF5_NUMBERS_H
#define TTS_IMPORT_HDF5_NUMBERS_H

#include "import/hdf5/dataset.h"

typedef struct {
    Dataset dataset;
    size_t corner[2], sizes[2]; // of the tile at hand

    size_t tile[2], stride; // the size of a whole tile, and the distance between its rows
    size_t taken;           // of this tile of a list
    int number_type;
    bool reads_chunks;
    char *values;
    Buffer spare;
} Numbers;

// Stops unless the dataset holds numbers, in `rank` dimensions.
Numbers numbers_open(const Node *group, const char *path, int rank);
void numbers_close(Numbers *numbers);

// For a matrix: moves to the next tile, along the rows. False after the last.
bool numbers_next_tile(Numbers *numbers);
void numbers_from_tile(const Numbers *numbers, size_t row, size_t first, size_t count,
                       double *values);

// For a list: the next `count` values, which must be there. Indices must be below `limit`.
void numbers_take(Numbers *numbers, size_t count, double *values);
void numbers_take_indices(Numbers *numbers, size_t count, uint32_t limit, uint32_t *indices);

#endif
