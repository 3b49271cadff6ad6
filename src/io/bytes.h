// An Input is bytes that are read once, in order, with a look ahead. Files, decompressors and the
// members of archives are sources behind it, and may be stacked on each other.
#ifndef TTS_IO_BYTES_H
#define TTS_IO_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The same bytes may be unpacked in all three ways in turn, so each way has its own sum.
typedef enum { AS_STREAM, AS_MEMBER, AS_SCRATCH, UNPACKING_WAYS } Unpacking;

// The user's file that an input comes from, through however many layers of packing. It adds up what
// the file has unpacked to, so that one that is built to unpack without end can be stopped.
typedef struct {
    char *name;
    uint64_t size; // of a pipe, what has been read so far
    uint64_t unpacked[UNPACKING_WAYS];
    unsigned users;
    int live_descriptor; // of a live input, or else -1
    bool has_paused;
} Origin;

// Stops with an error if `size` more bytes would be out of all proportion to the file.
void origin_expect(const Origin *origin, Unpacking way, uint64_t size);

// The same, and adds them.
void origin_add(Origin *origin, Unpacking way, uint64_t size);

typedef struct Input Input;

Input *input_of_bytes(const char *name, const char *bytes, size_t size); // copies them as they are
void input_close(Input *input);

// The name for messages.
const char *input_name(const Input *input);

// Returns less than `size` only at the end. Compressed data that is cut or damaged is an error.
size_t input_read(Input *input, void *bytes, size_t size);

// Returns what there is without waiting for more, and 0 only at the end.
size_t input_read_some(Input *input, void *bytes, size_t size);

// Shows the next `wanted` bytes, fewer at the end, and leaves them to be read. A live input shows
// fewer too if it pauses after a whole line. The result has a terminator and is valid until the
// next call.
const char *input_peek(Input *input, size_t wanted, size_t *size);
bool input_starts_with(Input *input, const char *prefix);

// A live input is a pipe or a terminal whose lines are wanted as soon as they come. Any other input
// is cut into the same pieces however its bytes arrive, so that the output's bytes repeat.

// Makes the input live, unless it is a regular file. Call it before anything is read.
void input_make_live(Input *input);
bool input_is_live(const Input *input);

// Whether the input is live, and no whole line can be read from it without waiting.
bool input_is_paused(Input *input);

// As input_read, but a live input that pauses returns the whole lines that have come.
size_t input_read_lines(Input *input, void *bytes, size_t size);

// Whether a read has met the end, and nothing is left.
bool input_has_ended(const Input *input);

// Stops with an error if there is nothing to read.
void input_require_content(Input *input);

typedef struct {
    size_t (*read)(void *state, void *bytes, size_t size); // as input_read_some; at most 1 GiB
    void (*close)(void *state);
} SourceKind;

// `origin` is that of the input that the source draws on.
Input *input_of_source(const char *name, const SourceKind *kind, void *state, Origin *origin);

// The state of the input's source if it is of this kind, and otherwise NULL.
void *input_state(const Input *input, const SourceKind *kind);
Origin *input_origin(const Input *input);

// The bytes of a file or of standard input, as they lie. "-" is standard input.
Input *input_of_file(const char *path);

// An input as a file that can be read in any order, as zip and HDF5 need. A plain file is used
// where it lies. What comes from a pipe, a compressed file or an archive is copied to $TMPDIR.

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
