// A dataset whose shape and storage have been checked.
#ifndef TTS_IMPORT_HDF5_DATASET_H
#define TTS_IMPORT_HDF5_DATASET_H

#include "import/hdf5/api.h"
#include "import/hdf5/file.h"

typedef struct {
    Node node;
    hid_t type;
    H5T_class_t kind;
    int rank; // of which the first two sizes are kept; those that it lacks are 1
    size_t sizes[2], count;
    size_t chunk[2]; // zeros if it is not stored in chunks
    bool is_shuffled, is_deflated, has_other_filters;
} Dataset;

// Stops if the data lies in other files, needs an unknown filter, or is far less than the shape
// says.
Dataset dataset_open(const Node *group, const char *path);
void dataset_close(Dataset *dataset);

bool holds_numbers(const Dataset *dataset);

// Stops unless it has `count` values. `what` is what each is for, in the plural.
void require_count(const Dataset *dataset, size_t count, const char *what);

// Reads a rectangle, row by row, as `type`.
void dataset_read(const Dataset *dataset, hid_t type, const size_t corner[2], const size_t sizes[2],
                  void *values);

#endif
