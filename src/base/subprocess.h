// Runs another command on named scratch files.
#ifndef TTS_BASE_SUBPROCESS_H
#define TTS_BASE_SUBPROCESS_H

#include <stdbool.h>

// An empty file in $TMPDIR, which is removed when freed or when the process fails.
char *scratch_file_new(void);
void scratch_file_free(char *path);

// The folder that holds this program, or NULL if the system does not tell. The caller frees it.
char *own_folder(void);

// Runs a shell command from one file to another, and stops with an error if it fails. The folder
// of this program comes first in its PATH, so that it finds the same release's tools.
void run_filter(const char *command, const char *input, const char *output);

// The same, but returns whether it succeeded. Its standard error goes to the file `errors`, unless
// that is NULL.
bool try_filter(const char *command, const char *input, const char *output, const char *errors);

#endif
