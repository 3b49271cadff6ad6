// anndata marks each element of a file with the attributes encoding-type and encoding-version, and
// gives it a new version when it changes what the element's parts mean.
#ifndef TTS_IMPORT_HDF5_ANNDATA_H
#define TTS_IMPORT_HDF5_ANNDATA_H

#include "import/hdf5/file.h"

// NULL if the element is unmarked, as in old files, or if we know its encoding. Otherwise its type
// and version for a message, which are valid until the next call.
const char *unknown_encoding(const Node *element);

// Stops with an error that names an unknown one.
void require_known_encoding(const Node *element);

#endif
