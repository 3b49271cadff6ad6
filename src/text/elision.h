// French and Italian join a small word to the next with an apostrophe: l'état, dell'arte.
#ifndef TTS_TEXT_ELISION_H
#define TTS_TEXT_ELISION_H

#include <stdbool.h>
#include <stddef.h>

// The length of the elided word that `word` begins with, without its apostrophe, or 0. The word is
// folded.
size_t elided_length(const char *word, size_t length);

// Whether a token, as it was written, is a name such as D'Arcy, which is one word.
bool is_name_with_apostrophe(const char *token, size_t length);

#endif
