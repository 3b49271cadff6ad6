// Reads a deflated chunk without the library's filters, which are slower than ISA-L and do not
// check that a chunk comes out at its full size.
#ifndef TTS_IMPORT_HDF5_CHUNK_H
#define TTS_IMPORT_HDF5_CHUNK_H

#include "import/hdf5/dataset.h"

// Fills `values` with the whole chunk at `corner`, as the file has its values, each `width` bytes
// wide. Returns false for a chunk that is to be left to the library. `spare` is working room.
bool read_deflated_chunk(const Dataset *dataset, const size_t corner[2], size_t width, char *values,
                         Buffer *spare);

#endif
