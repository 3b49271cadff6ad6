// LZF, the compression that h5py brings with it and that libhdf5 lacks.
#ifndef TTS_IMPORT_HDF5_LZF_H
#define TTS_IMPORT_HDF5_LZF_H

#include <stdbool.h>

// Returns whether the library took the filter.
bool register_lzf(void);

#endif
