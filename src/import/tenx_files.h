// Finds the lists that go with a 10x matrix, as Cell Ranger names them or as GEO has renamed them.
// They lie in `archive`, or on the disk if that is NULL. The caller frees each path.
#ifndef TTS_IMPORT_TENX_FILES_H
#define TTS_IMPORT_TENX_FILES_H

#include "stream/archive.h"

// The matrix of the 10x files that `path` is the folder of or the matrix of, or NULL.
char *find_tenx_matrix(const char *path);

// The same in an archive called `name`. Of several, `part` picks the one that has it in its path.
char *find_packed_matrix(const Archive *archive, const char *name, const char *part);

// Each returns NULL if there is no such file.
char *find_barcodes(const Archive *archive, const char *matrix);
char *find_features(const Archive *archive, const char *matrix);

// The only list of features in the folder, which all its samples share.
char *find_shared_features(const Archive *archive, const char *matrix);

Input *open_tenx_file(Archive *archive, const char *path);

#endif
