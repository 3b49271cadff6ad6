// Where output goes. A file is replaced only once it is whole; a descriptor that the process was
// given, a device or a pipe is written as it stands.
#ifndef TTS_STREAM_DESTINATION_H
#define TTS_STREAM_DESTINATION_H

#include <stddef.h>

#include "stream/replacement.h"
#include "stream/target.h"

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
