// Files that must not outlive the process, even if it fails or gets a signal: those in $TMPDIR, and
// outputs that are not yet whole.
#ifndef TTS_BASE_TEMPORARY_FILES_H
#define TTS_BASE_TEMPORARY_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// An unfinished file is removed if the process ends. `path` is borrowed until it is marked
// finished.
void mark_unfinished(const char *path);
void mark_finished(const char *path);
bool is_unfinished(const char *path);
void remove_unfinished_files(void);

// Between these two, a signal that would end the process waits, whichever thread it comes to.
void defer_signals(void);
void resume_signals(void);

// Makes a file in $TMPDIR, and returns its descriptor. The caller frees `*path`.
int create_in_tmpdir(char **path);

// The same, but the file has no name, so that nothing can leave it behind.
int create_unlinked(void);

// These use a range of such a file, or stop with an error. They are safe from several threads.
void read_temporary(int descriptor, uint64_t offset, void *bytes, size_t size);
void write_temporary(int descriptor, uint64_t offset, const void *bytes, size_t size);

// An empty file in $TMPDIR, which is removed when freed or when the process fails.
char *scratch_file_new(void);
void scratch_file_free(char *path);

#endif
