// The text of --list-options, which tells another program what options a tool takes. An option
// is a line: the tool, the option as it is spelled, its type, the least and the most that a number
// may be, and what the help calls the value. A type that ends in "+auto" also takes "auto".
//
//   tts-vertex --mass real 0 1 SHARE
#ifndef TTS_BASE_OPTION_LIST_H
#define TTS_BASE_OPTION_LIST_H

#include "base/buffer.h"
#include "base/option_table.h"

// Appends a line for the option's name, and one for its letter.
void list_option(const char *tool, const Option *option, Buffer *listing);

typedef struct {
    const char *tool, *spelled;
    Option option; // its target is scratch space, so that option_assign only checks a value
} ListedOption;

// Reads one line, which it cuts up in place and borrows from.
ListedOption read_listed_option(char *line);

#endif
