// Shell commands: quotes their words, splits them into words again, and runs them.
#ifndef TTS_BASE_SHELL_H
#define TTS_BASE_SHELL_H

#include <stdbool.h>

#include "base/buffer.h"

// Appends `word`, in single quotes unless it needs none.
void add_shell_word(Buffer *line, const char *word);

// Reads back a command that was spelled with add_shell_word. `spelling` and `words` start empty,
// and then the words point into `spelling`.
void split_shell_words(const char *command, Buffer *spelling, TextList *words);

// The folder that holds this program, or NULL if the system does not tell. The caller frees it.
char *program_folder(void);

// A shell's status for a program that a signal ended is this plus the signal's number.
enum { SIGNALLED = 128 };

// What waitpid gave, as a shell would give it.
int shell_status(int wait_status);

// Whether a shell's status tells of a signal, other than the one for a pipe with no reader.
bool is_status_of_kill(int status);

// If the environment has this, a tool appends the path of each input to the file that it names. So
// make learns what a stage has read. A filter does not get it, since it reads only scratch files.
#define INPUT_LOG_VARIABLE "TTS_INPUT_LOG"

// Runs a shell command from one file to another, and stops with an error if it fails. The folder
// of this program comes first in its PATH, so that it finds the same release's tools.
void run_filter(const char *command, const char *input, const char *output);

// The same, but returns its status, as a shell gives it. Its standard error goes to the file
// `errors`, unless that is NULL.
int try_filter(const char *command, const char *input, const char *output, const char *errors);

#endif
