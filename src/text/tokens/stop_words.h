// The stop lists that are built in, and the lists that --stop names.
#ifndef TTS_TEXT_TOKENS_STOP_WORDS_H
#define TTS_TEXT_TOKENS_STOP_WORDS_H

#include <stdbool.h>

#include "base/buffer.h"

typedef struct {
    const char *language, *code; // as Snowball names it, and as ISO 639-1 does
    const char *words;           // in lower case, with a space between them
} StopList;

enum { STOP_LIST_COUNT = 11 };
extern const StopList STOP_LISTS[STOP_LIST_COUNT];

// Appends the words of every list that `value` names, with white space between them, and returns
// whether any of the lists is built in. `value` is "none", or languages and files with commas
// between them. A name that a file has means that file, except "none" and "english".
bool read_stop_option(const char *value, Buffer *words);

#endif
