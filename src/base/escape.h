// Escapes names for the cells of TSV. Tab, line feed, carriage return and backslash become \t, \n,
// \r and \\. A double quote becomes \x22, since R takes one anywhere in a cell as the start of a
// quotation. A cell that a spreadsheet would take for a formula gets a backslash in front. A lone
// backslash is written for no other purpose, so a reader needs no version to tell what one means.
#ifndef TTS_BASE_ESCAPE_H
#define TTS_BASE_ESCAPE_H

#include <stdbool.h>

#include "base/buffer.h"

#define ESCAPED_QUOTE "\\x22"

static inline bool starts_formula(const char *text) {
    return *text == '=' || *text == '+' || *text == '-' || *text == '@';
}

// This puts no backslash before a formula; the writer of a whole cell does that.
void add_escaped(Buffer *buffer, const char *text);

// Undoes the escapes in place, and returns the new length. Any other backslash stands for itself.
size_t unescape(char *text, size_t length);

// For a terminal: escaped, and with every other control character spelled out.
void add_visible(Buffer *buffer, const char *text);

#endif
