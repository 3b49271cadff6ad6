// Finds the lists that go with a 10x matrix, as Cell Ranger names them or as GEO has renamed them.
// They lie in `archive`, or on the disk if that is NULL. The caller frees each path.
#ifndef TTS_IMPORT_FORMATS_TENX_H
#define TTS_IMPORT_FORMATS_TENX_H

#include "io/archive.h"

// The matrix of the 10x files that `path` is the folder of or the matrix of, or NULL.
char *find_tenx_matrix(const char *path);

// The same in an archive called `name`. Of several, `part` picks the one that has it in its path.
char *find_packed_matrix(const Archive *archive, const char *name, const char *part);

#endif
