// Prepares a user's extended regular expression for regcomp.
#ifndef TTS_TEXT_PATTERN_H
#define TTS_TEXT_PATTERN_H

#include "base/buffer.h"

// Appends the pattern with two things spelled out. A range of characters beyond ASCII, such as
// [а-я], becomes a list, since glibc refuses it in the locale C.UTF-8. Perl's \d and \D become
// classes, since glibc would silently take them for the letters.
void spell_out_pattern(const char *pattern, Buffer *spelled);

#endif
