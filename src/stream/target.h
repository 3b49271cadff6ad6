// What the name of an output stands for, once its links are followed.
#ifndef TTS_STREAM_TARGET_H
#define TTS_STREAM_TARGET_H

#include <stdbool.h>

typedef struct {
    int descriptor; // one of this process's own, as for "-", /dev/stderr and /dev/fd/3; or -1
    char *path;     // otherwise where the last link leads, whether or not a file is there
    bool is_stream; // is written as it stands: a descriptor of any process, a device or a pipe
} Target;

// NULL and "-" are standard output. The caller frees the result's path.
Target find_target(const char *name);

// The folder that holds `path`, with a slash at its end. The caller frees it.
char *folder_of(const char *path);

#endif
