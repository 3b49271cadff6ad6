// Datasets and attributes as text, whether they hold strings or numbers. A matrix comes row by row.
// A NaN is empty, and a truth value is True or False. Values of any other type give no texts.
#ifndef TTS_IMPORT_HDF5_STRINGS_H
#define TTS_IMPORT_HDF5_STRINGS_H

#include "import/hdf5/dataset.h"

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
