// Checks, mends and normalises UTF-8, so that all the ways to encode a word have one spelling.
#ifndef TTS_BASE_UTF8_H
#define TTS_BASE_UTF8_H

#include <stdbool.h>
#include <stdint.h>
#include <utf8proc.h>

#include "base/buffer.h"

bool is_ascii(const char *text, size_t size);

// The length of the longest valid prefix.
size_t utf8_valid_length(const char *text, size_t size);

// The code point at `text`, which is valid UTF-8, and its length in bytes.
static inline int32_t utf8_decode(const char *text, size_t *length) {
    utf8proc_int32_t point;
    utf8proc_ssize_t taken = utf8proc_iterate((const uint8_t *)text, -1, &point);
    *length = taken > 0 ? (size_t)taken : 1;
    return point;
}

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

// Appends `line` as UTF-8. Stray bytes are read as Windows-1252; so is the whole line where
// they outnumber its valid characters, which are then likely to be accidents.
void utf8_mend_line(const char *line, size_t size, Buffer *mended);

// Appends `text`, which is valid UTF-8, in normal form C.
void utf8_add_composed(const char *text, size_t size, Buffer *composed);

// Appends the text, which is valid UTF-8, with its case folded, in normal form C, with plain
// apostrophes and without soft hyphens.
void utf8_add_folded(const char *text, size_t size, Buffer *folded);

#endif
