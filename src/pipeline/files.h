// Small jobs on files.
#ifndef TTS_PIPELINE_FILES_H
#define TTS_PIPELINE_FILES_H

#include <stdbool.h>

#include "base/buffer.h"

// Replaces `start` by up to `most` bytes of a file, inflated if it is gzip. It never fails: a file
// that cannot be read gives no bytes, and the result is then false.
bool read_start(const char *path, size_t most, Buffer *start);

void append_text(const char *path, const char *text);

// Copies all that can be read from `path`, where "-" is standard input, to a descriptor.
void copy_file(const char *path, int target, const char *target_name);

// Whether both paths lead to one file, by any links.
bool leads_to_same_file(const char *first, const char *second);

// The same, by symbolic links alone.
bool leads_to_same_name(const char *first, const char *second);

// Removes what it can of a folder and all within it, and follows no link.
void remove_tree(const char *folder);

// Between these two calls, standard error goes nowhere.
void hush(void);
void unhush(void);

#endif
