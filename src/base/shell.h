// Spells words so that a shell reads them back as they are.
#ifndef TTS_BASE_SHELL_H
#define TTS_BASE_SHELL_H

#include <stdbool.h>

#include "base/buffer.h"

// Reads back a command that was spelled with add_shell_word.

// Both start empty. `words` point into `spelling`.
void split_shell_words(const char *command, Buffer *spelling, TextList *words);

// Runs another command on named scratch files.

// The folder that holds this program, or NULL if the system does not tell. The caller frees it.
char *own_folder(void);

// Runs a shell command from one file to another, and stops with an error if it fails. The folder
// of this program comes first in its PATH, so that it finds the same release's tools.
void run_filter(const char *command, const char *input, const char *output);

// The same, but returns whether it succeeded. Its standard error goes to the file `errors`, unless
// that is NULL.
bool try_filter(const char *command, const char *input, const char *output, const char *errors);

// Appends `word`, in single quotes unless it needs none.
void add_shell_word(Buffer *line, const char *word);

#endif
