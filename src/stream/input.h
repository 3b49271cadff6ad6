// Bytes from a file or standard input, inflated if they turn out to be gzip. Never rewinds.
#ifndef TTS_STREAM_INPUT_H
#define TTS_STREAM_INPUT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Input Input;

// "-" is standard input. Stops with an error if the file is an output of this process.
Input *input_open(const char *path);
Input *input_open_unclaimed(const char *path); // for a look at a file that may then be replaced
Input *input_of_bytes(const char *name, const char *bytes, size_t size); // copies them; not gzip
void input_close(Input *input);

// The name for messages.
const char *input_name(const Input *input);

// Returns less than `size` only at the end. A gzip stream that is cut or damaged is an error.
// Other bytes after a whole one are left out, with a warning.
size_t input_read(Input *input, void *bytes, size_t size);

// Shows the next `wanted` bytes, fewer at the end, and leaves them to be read. The result has a
// terminator and is valid until the next call.
const char *input_peek(Input *input, size_t wanted, size_t *size);
bool input_starts_with(Input *input, const char *prefix);

// Whether opening `path` would have to wait for an earlier stage to write.
bool input_would_wait(const char *path);

// Stops with an error if there is nothing to read.
void input_require_content(Input *input);

#endif
