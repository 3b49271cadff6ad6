// A dataset of an HDF5 file, whose shape and storage have been checked, and datasets and attributes
// as text.
#ifndef TTS_IMPORT_HDF5_DATASET_H
#define TTS_IMPORT_HDF5_DATASET_H

#include "import/hdf5/file.h"
#include "import/hdf5/library.h"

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

// Datasets and attributes as text, whether they hold strings or numbers. A matrix comes row by row.
// A NaN is empty, and a truth value is True or False. Values of any other type give no texts.

// `member` names a field of a compound type, and is otherwise NULL.
Texts dataset_texts(const Dataset *dataset, const char *member);

// The names of the fields of a compound type.
Texts dataset_members(const Dataset *dataset);

// The texts at `path`, which must be `count`, one for each of the matrix's `what`.
Texts read_texts(const Node *group, const char *path, size_t count, const char *what);

// None if the node has no such attribute.
Texts attribute_texts(const Node *node, const char *name);

// Whether the attribute is one of `words`, which bars separate.
bool attribute_is(const Node *node, const char *name, const char *words);

#endif
