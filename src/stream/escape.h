// Names in TSV: tab, line feed, carriage return and backslash become \t, \n, \r and \\.
#ifndef TTS_STREAM_ESCAPE_H
#define TTS_STREAM_ESCAPE_H

#include "base/buffer.h"

void add_escaped(Buffer *buffer, const char *text);

// Undoes the escapes in place, and returns the new length. Any other backslash stands for itself.
size_t unescape(char *text, size_t length);

// For a person's eyes: escaped, and with every other control character spelled out.
void add_visible(Buffer *buffer, const char *text);

#endif
