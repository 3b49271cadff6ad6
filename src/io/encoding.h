// Turns an input in another encoding into UTF-8.
#ifndef TTS_IO_ENCODING_H
#define TTS_IO_ENCODING_H

#include "base/buffer.h"
#include "io/bytes.h"

typedef struct Transcoder Transcoder;

// A byte-order mark outranks `encoding`, which may be NULL. Returns NULL where the input is to be
// taken as UTF-8 as it stands. The input is borrowed.
Transcoder *transcoder_open(Input *input, const char *encoding);
void transcoder_close(Transcoder *transcoder);

// Converts about `size` more bytes onto the end of `text`. False when the input has ended.
bool transcoder_read(Transcoder *transcoder, Buffer *text, size_t size);

// Takes the input over. If it needs converting, the result is its UTF-8 after a byte-order mark,
// which keeps it from being converted again.
Input *input_as_utf8(Input *input, const char *encoding);

#endif
