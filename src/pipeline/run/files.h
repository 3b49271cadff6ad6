// Reading, writing and copying the small files that tts-fit handles itself, between its stages.
#ifndef TTS_PIPELINE_RUN_FILES_H
#define TTS_PIPELINE_RUN_FILES_H

#include <stdbool.h>

#include "base/buffer.h"

bool file_exists(const char *path);

// Opens a file that the stages do not inherit, or stops with an error.
int open_or_fail(const char *path, int flags);

// The same for a pipe.
void pipe_or_fail(int ends[2]);

// Replaces `start` by up to `most` bytes of a file, inflated if it is gzip. It never fails: a file
// that cannot be read gives no bytes, and the result is then false.
bool read_start(const char *path, size_t most, Buffer *start);

void append_text(const char *path, const char *text);

// Copies all that can be read from `path`, where "-" is standard input, to a descriptor.
void copy_file(const char *path, int target, const char *target_name);

// Removes what it can of a folder and all within it, and follows no link.
void remove_tree(const char *folder);

// With a standard stream closed, the next file to be opened would take its place.
void fill_closed_streams(void);

// Between these two calls, standard error goes nowhere.
void silence_stderr(void);
void restore_stderr(void);

typedef enum {
    LOOKS_UNCLEAR,
    LOOKS_EMPTY,
    LOOKS_COUNTS, // it declares itself to be counts of ours
    LOOKS_WORDS   // it is plain text, with too few numbers to be a matrix
} Appearance;

// Looks at the start of a file, to spare a call of tts-import where that is enough. Anything but a
// regular file is left unread, and is unclear.
Appearance sniff_input(const char *path);

#endif
