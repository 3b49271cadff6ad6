// Opens a user's file or standard input as what is inside it, whatever its name: gzip, zstd, xz and
// bzip2 are decompressed, and a zip or a tar of one file is that file.
#ifndef TTS_IO_INPUT_H
#define TTS_IO_INPUT_H

#include "base/buffer.h"
#include "io/bytes.h"

// A look at the first bytes of an input that will be opened later, and then read from its start.

// Appends some kilobytes: of a file, unpacked; of a pipe, as many as have come, as they are. It
// appends nothing where a look would use them up, as on a terminal or a named pipe.
void preview(const char *path, Buffer *start);

// "-" is standard input. Stops with an error if the file is an output of this process.
Input *input_open(const char *path);
Input *input_open_unclaimed(const char *path); // for a look at a file that may then be replaced
Input *input_open_live(const char *path);      // see input_make_live

// Whether opening `path` would have to wait for an earlier stage to write.
bool input_would_wait(const char *path);

#endif
