// Finds the lists that go with a 10x matrix, as Cell Ranger names them or as GEO has renamed them.
// The caller frees each path.
#ifndef TTS_IMPORT_TENX_FILES_H
#define TTS_IMPORT_TENX_FILES_H

// The matrix of the 10x files that `path` is the folder of or the matrix of, or NULL.
char *find_tenx_matrix(const char *path);

// Each returns NULL if there is no such file.
char *find_barcodes(const char *matrix);
char *find_features(const char *matrix);

// The folder's only list of features, which all its samples share.
char *find_shared_features(const char *matrix);

#endif
