// The bytes of a file or of standard input, as they lie.
#ifndef TTS_STREAM_FILE_INPUT_H
#define TTS_STREAM_FILE_INPUT_H

#include "stream/bytes.h"

// "-" is standard input.
Input *input_of_file(const char *path);

// If the input is all of a regular file, as it lies: its descriptor, which stays the input's, and a
// path that leads to it. Otherwise -1.
int input_descriptor(const Input *input, const char **path);

#endif
