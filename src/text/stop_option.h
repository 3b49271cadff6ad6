// Reads the value of --stop: "none", or languages and files with commas between them. A name that
// a file has means that file, except "none" and "english".
#ifndef TTS_TEXT_STOP_OPTION_H
#define TTS_TEXT_STOP_OPTION_H

#include "base/option_value.h"
#include "text/stop_lists.h"

// The list that one name stands for, or NULL.
const StopList *stop_list_named(const char *name);

// The names in the value, without "none". They lie in the result, which the caller frees.
char *split_stop_option(const char *value, TextList *names);

// Stops with an error, which lists the languages, if the name is a bare word that no file has.
void require_stop_file(const char *name);

#endif
