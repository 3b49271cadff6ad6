// Reads the value of --stop: "none", or languages and files with commas between them. A name that
// a file has means that file, except "none" and "english".
#ifndef TTS_TEXT_TOKENS_STOP_WORDS_H
#define TTS_TEXT_TOKENS_STOP_WORDS_H

#include "base/options.h"

// The stop lists that are built in.

typedef struct {
    const char *language, *code; // as Snowball names it, and as ISO 639-1 does
    const char *words;           // in lower case, with a space between them
} StopList;

enum { STOP_LIST_COUNT = 11 };
extern const StopList STOP_LISTS[STOP_LIST_COUNT]; // English is the first

// The list that one name stands for, or NULL.
const StopList *stop_list_named(const char *name);

// The names in the value, without "none". They lie in the result, which the caller frees.
char *split_stop_option(const char *value, TextList *names);

// Stops with an error, which lists the languages, if the name is a bare word that no file has.
void require_stop_file(const char *name);

#endif
