// A run folder stands for the file in it that a tool wants.
#ifndef TTS_STREAM_RUN_FILE_H
#define TTS_STREAM_RUN_FILE_H

#include "stream/input.h"

// `path`, or if that is a folder, its file `name`, with an error if it has none. The caller frees
// the result.
char *file_or_in_run(const char *path, const char *name);

// Opens that file.
Input *open_file_or_in_run(const char *path, const char *name);

// Stops with an error unless `path` is "-", or a file or a folder that can be read.
void require_readable(const char *path);

#endif
