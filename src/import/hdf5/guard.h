// Some damage makes libhdf5 crash, or loop for ever. The guard turns either into an ordinary error
// that names the file.
#ifndef TTS_IMPORT_HDF5_GUARD_H
#define TTS_IMPORT_HDF5_GUARD_H

#include <stdint.h>

// `size` is the file's, and sets how long one call may take.
void hdf5_guard_begin(const char *name, uint64_t size);
void hdf5_guard_end(void);

// Allows the time that it takes to unpack this many bytes at once.
void hdf5_guard_allow(uint64_t bytes);

// Put this around each call that reads the file. Only the time within such a call counts, since our
// own work on a large file may rightly take minutes.
#define WATCHED(call) (hdf5_call_begins(), hdf5_call_ends(call))
void hdf5_call_begins(void);
int64_t hdf5_call_ends(int64_t result);

#endif
