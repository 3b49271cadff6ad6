// Checks UTF-8, and mends text that is really Windows-1252.
#ifndef TTS_BASE_UTF8_H
#define TTS_BASE_UTF8_H

#include <stdbool.h>

#include "base/buffer.h"

// One spelling for all the ways to capitalise and encode a word.

// Appends the text, which is valid UTF-8, with its case folded, in normal form C, with plain
// apostrophes and without soft hyphens.
void add_folded(const char *text, size_t size, Buffer *folded);

// The length of the longest valid prefix.
size_t utf8_valid_length(const char *text, size_t size);
bool is_ascii(const char *text, size_t size);

// Appends `line` as UTF-8. Stray bytes are read as Windows-1252; so is the whole line where
// they outnumber its valid characters, which are then likely to be accidents.
void utf8_mend_line(const char *line, size_t size, Buffer *mended);

// Appends `text`, which is valid UTF-8, in normal form C.
void utf8_add_composed(const char *text, size_t size, Buffer *composed);

#endif
