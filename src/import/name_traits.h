// What the spelling of a line's name adds to the evidence of its numbers. A name alone never
// decides, since any of them may be a word.
#ifndef TTS_IMPORT_NAME_TRAITS_H
#define TTS_IMPORT_NAME_TRAITS_H

#include "import/side.h"

// A name is "coded" if it holds a digit or a taxonomy's punctuation, as OTU12 and k__A;p__B do.
enum { NAME_CODED = 1, NAME_LOWER = 2, NAME_UPPER = 4 };
unsigned line_traits(const Side *side, size_t line);

// The traits in which a line differs from nine in ten of the body, which is the trusted lines less
// `run` of them at one end.
unsigned traits_unlike_body(const Side *side, size_t line, bool last, size_t run);

// Whether one of the runs of letters in the name is among `words`, which bars separate.
bool name_has_word(const Side *side, size_t line, const char *words);

// Whether the file left the line's name blank, though it names the others.
bool is_nameless(const Side *side, size_t line);

#endif
