// An input as a file that can be read in any order, as zip and HDF5 need. A plain file is used
// where it lies. What comes from a pipe, a compressed file or an archive is copied to $TMPDIR.
#ifndef TTS_STREAM_SEEKABLE_H
#define TTS_STREAM_SEEKABLE_H

#include "stream/bytes.h"

typedef struct {
    int descriptor; // for pread
    uint64_t size;
    char *path; // for a library that opens files by name; NULL unless asked for
    bool is_scratch;
} SeekableFile;

// The input may have been peeked at, but not read. It stays the caller's, who may close it at once.
// A copy that has a path is removed when it is closed, at a failure and at a signal.
SeekableFile seekable_open(Input *input, bool needs_path);
void seekable_close(SeekableFile *file);

#endif
