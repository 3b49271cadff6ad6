// The next content of a file, kept in a draft until it is whole, so that a run that fails leaves
// the file as it was.
//
// To all else it is as if the file had been opened and written, as by `sort -o`: the right to write
// it is needed and is enough, and it keeps its owner, group, mode, attributes and other names. The
// draft is renamed over it where that has the same effect, and is otherwise copied into it.
#ifndef TTS_STREAM_REPLACEMENT_H
#define TTS_STREAM_REPLACEMENT_H

#include <stdbool.h>

typedef struct {
    const char *path;
    int draft, existing; // descriptors; `existing` is -1 if the file is new
    char *draft_path;
    bool can_rename;
} Replacement;

// The functions that return a bool leave the cause of a failure in errno.

// `path` is where the links of `name` lead, and is borrowed.
bool replacement_begin(Replacement *replacement, const char *name, const char *path);

// Once the draft is written: makes sure, as far as can be, that finishing will not fail.
bool replacement_prepare(Replacement *replacement);
bool replacement_finish(Replacement *replacement);

// Whether there is a file, and it holds other bytes than the draft.
bool replacement_changes_file(const Replacement *replacement);

#endif
