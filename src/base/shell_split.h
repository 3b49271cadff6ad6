// Reads back a command that was spelled with add_shell_word.
#ifndef TTS_BASE_SHELL_SPLIT_H
#define TTS_BASE_SHELL_SPLIT_H

#include "base/buffer.h"
#include "base/options.h"

// Both start empty. `words` point into `spelling`.
void split_shell_words(const char *command, Buffer *spelling, TextList *words);

#endif
