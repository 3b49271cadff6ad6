// Where output goes. A file is written beside its target and renamed, so it is whole or absent.
#ifndef TTS_STREAM_DESTINATION_H
#define TTS_STREAM_DESTINATION_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int descriptor;
    const char *name;          // for messages
    char *target, *unfinished; // NULL unless there is a file to rename
    bool is_pipe, is_terminal;
} Destination;

// NULL and "-" are standard output. `path` is borrowed.
Destination destination_open(const char *path);
void destination_write(Destination *destination, const char *bytes, size_t size);
void destination_close(Destination *destination);
void destination_put_in_place(Destination *destination); // after closing

#endif
