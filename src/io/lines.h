// The one way to read text. Whatever the file's encoding, byte-order mark and line ends, what
// comes out is valid UTF-8 with no NUL, in lines that end with a line feed.
#ifndef TTS_IO_LINES_H
#define TTS_IO_LINES_H

#include "base/buffer.h"
#include "io/bytes.h"

enum { MOST_LINE_BYTES = 64 << 20, CHUNK_PADDING = 64 };

typedef struct Lines Lines;

// Takes the input over. `encoding` may be NULL. Stops with an error if it is no text.
Lines *lines_open(Input *input, const char *encoding);
void lines_close(Lines *lines);

// The next line, without its end and with a terminator, or NULL after the last. The caller may
// change it, and has it until the next call.
char *lines_next(Lines *lines, size_t *length);

// Replaces `chunk` with some hundred kilobytes of whole lines, followed by CHUNK_PADDING zeros
// that are not counted in its size. False after the last.
bool lines_next_chunk(Lines *lines, Buffer *chunk);

// Shows the lines that come next, at least one unless none is left, and leaves them to be read.
const char *lines_peek(Lines *lines, size_t *size);

// The same, but shows at least `wanted` bytes if that many are left.
const char *lines_peek_ahead(Lines *lines, size_t wanted, size_t *size);

// Whether the input is live, and its next line has not come yet.
bool lines_are_paused(Lines *lines);

// Whether a lone carriage return ends a line of this input. It is known once a line has been read.
bool lines_end_with_returns(const Lines *lines);

// Whether the lines that come next look like JSON.
bool lines_are_json(Lines *lines);

// A stray NUL is skipped with a warning, unless this makes it an error.
void lines_refuse_nul(Lines *lines);

const char *lines_name(const Lines *lines);
size_t lines_number(const Lines *lines); // of the last line handed out, from 1

// Whether the line last handed out is the file's last, and had no line end of its own.
bool lines_ended_abruptly(const Lines *lines);

// For a reader that mends its bytes as these lines are mended.
void warn_not_utf8(const char *name, size_t line, char byte);

// As fail, after "FILE:LINE: ".
_Noreturn void lines_fail(const Lines *lines, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
