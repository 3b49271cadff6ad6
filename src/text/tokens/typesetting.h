// Undoes what only the setting of a text did to its words: a hyphen at the end of a line, and the
// full-width and half-width letters of East Asian type.
#ifndef TTS_TEXT_TOKENS_TYPESETTING_H
#define TTS_TEXT_TOKENS_TYPESETTING_H

#include "text/tokens/rewrite.h"

// In a chunk, a line feed ends a document. This stands for the end of a line within one.
#define INNER_LINE_END '\r'

// Returns how many words were joined.
size_t join_broken_words(Rewrite *text);

// Returns how many runs of letters were changed.
size_t give_usual_width(Rewrite *text);

#endif
