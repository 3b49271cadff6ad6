// Reads and shows the value of a single option.
#ifndef TTS_BASE_OPTION_VALUE_H
#define TTS_BASE_OPTION_VALUE_H

#include "base/buffer.h"
#include "base/option_table.h"

// Stores `value` in the option's target, or stops with a usage error that names it as `spelled`.
void option_assign(const Option *option, const char *spelled, const char *value);

// Appends " (default: ...)" where there is one to tell.
void option_describe_default(const Option *option, Buffer *text);

// Where `value` stands among `choices`, which are spelled "a|b|c", or -1.
int choice_position(const char *choices, const char *value);

void text_list_add(TextList *list, const char *item);

#endif
