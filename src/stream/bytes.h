// An Input is bytes that are read once, in order, with a look ahead. Files, decompressors and the
// members of archives are sources behind it, and may be stacked on each other.
#ifndef TTS_STREAM_BYTES_H
#define TTS_STREAM_BYTES_H

#include <stdbool.h>
#include <stddef.h>

#include "stream/origin.h"

typedef struct Input Input;

Input *input_of_bytes(const char *name, const char *bytes, size_t size); // copies them as they are
void input_close(Input *input);

// The name for messages.
const char *input_name(const Input *input);

// Returns less than `size` only at the end. Compressed data that is cut or damaged is an error.
size_t input_read(Input *input, void *bytes, size_t size);

// Returns what there is without waiting for more, and 0 only at the end.
size_t input_read_some(Input *input, void *bytes, size_t size);

// Shows the next `wanted` bytes, fewer at the end, and leaves them to be read. The result has a
// terminator and is valid until the next call.
const char *input_peek(Input *input, size_t wanted, size_t *size);
bool input_starts_with(Input *input, const char *prefix);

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

#endif
