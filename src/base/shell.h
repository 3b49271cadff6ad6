// Spells words so that a shell reads them back as they are.
#ifndef TTS_BASE_SHELL_H
#define TTS_BASE_SHELL_H

#include "base/buffer.h"

// Appends `word`, in single quotes unless it needs none.
void add_shell_word(Buffer *line, const char *word);

#endif
