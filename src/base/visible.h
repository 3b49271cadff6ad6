// Spells control characters out, so that a word cannot drive the terminal that shows it.
#ifndef TTS_BASE_VISIBLE_H
#define TTS_BASE_VISIBLE_H

#include <stddef.h>

enum { VISIBLE_MOST = 8 };

// Takes a byte or a control character from *text and writes it to `shown`, which has room for
// VISIBLE_MOST bytes. Returns how many bytes it wrote, the terminator (if any) not counted.
size_t visible_character(const char **text, char *shown);

#endif
