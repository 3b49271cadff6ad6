// One spelling for all the ways to capitalise and encode a word.
#ifndef TTS_STREAM_FOLD_H
#define TTS_STREAM_FOLD_H

#include "base/buffer.h"

// Appends the text, which is valid UTF-8, with its case folded, in normal form C, with plain
// apostrophes and without soft hyphens.
void add_folded(const char *text, size_t size, Buffer *folded);

#endif
