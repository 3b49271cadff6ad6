// Takes the names of files apart, puts them together, and tells what they stand for. The caller
// frees every path that is returned as `char *`.
#ifndef TTS_BASE_PATH_H
#define TTS_BASE_PATH_H

#include <stdbool.h>

const char *base_name(const char *path); // within `path`

// The folder that holds `path`, with a slash at its end.
char *folder_of(const char *path);

// In any case of letters. An extension may have .gz, .zst, .xz or .bz2 after it.
bool has_suffix(const char *name, const char *suffix);
bool has_extension(const char *name, const char *extension);

// As gensim names the files that go together: x.mtx.vocab, or x.mtx.vocab.gz for x.mtx.gz.
char *path_beside(const char *path, const char *extension);

// The path of a file in a folder, or NULL if it is not there.
char *file_in(const char *folder, const char *name);

// Whether both paths lead to one file, by any links. "-" is standard input.
bool leads_to_same_file(const char *first, const char *second);

bool is_folder(const char *path);
bool is_readable(const char *path);
bool is_program(const char *path);

// What the name of an output stands for, once its links are followed.
typedef struct {
    int descriptor; // one of this process's own, as for "-", /dev/stderr and /dev/fd/3; or -1
    char *path;     // otherwise where the last link leads, whether or not a file is there
    bool is_stream; // is written as it stands: a descriptor of any process, a device or a pipe
} Target;

// NULL and "-" are standard output. The caller frees the result's path.
Target find_output_target(const char *name);

// Stops with an error unless `path` is "-", or a file or a folder that can be read.
void require_readable(const char *path);

#endif
