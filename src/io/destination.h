// Where output goes. A file is replaced only once it is whole; a descriptor that the process was
// given, a device or a pipe is written as it stands.
#ifndef TTS_IO_DESTINATION_H
#define TTS_IO_DESTINATION_H

#include <stdbool.h>
#include <stddef.h>

#include "base/path.h"

// The next content of a file, kept in a draft until it is whole.
typedef struct {
    const char *path;
    int draft, existing; // descriptors; `existing` is -1 if the file is new
    char *draft_path;
    bool can_rename;
} Replacement;

// Whether there is a file, and it holds other bytes than the draft.
bool replacement_changes_file(const Replacement *replacement);

typedef struct {
    int descriptor;
    char *name; // for messages
    Target target;
    Replacement replacement; // unless the target is a stream
    bool is_pipe, is_terminal;
} Destination;

// NULL and "-" are standard output. Stops with an error if the file cannot be written, or is one
// that the process reads or already writes.
Destination destination_open(const char *path);
void destination_write(Destination *destination, const char *bytes, size_t size);
void destination_close(Destination *destination);
void destination_put_in_place(Destination *destination); // after closing

#endif
