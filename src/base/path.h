// Names of files. The caller frees every path returned.
#ifndef TTS_BASE_PATH_H
#define TTS_BASE_PATH_H

#include <stdbool.h>

// In any case of letters. An extension may have .gz, .zst, .xz or .bz2 after it.
bool has_suffix(const char *name, const char *suffix);
bool has_extension(const char *name, const char *extension);

bool is_folder(const char *path);
bool is_readable(const char *path);
const char *base_name(const char *path); // within `path`

// The path of a file in a folder, or NULL if it is not there.
char *file_in(const char *folder, const char *name);

// As gensim names the files that go together: x.mtx.vocab, or x.mtx.vocab.gz for x.mtx.gz.
char *path_beside(const char *path, const char *extension);

#endif
