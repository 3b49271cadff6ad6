// A second output that goes with the first, as a list of words goes with a matrix. Unless the user
// names it, it lies beside the first. The user may not know of that name, so a file that has it is
// replaced only if an earlier run of the tool made it.
#ifndef TTS_STREAM_COMPANION_H
#define TTS_STREAM_COMPANION_H

#include "stream/output.h"

typedef struct {
    const char *option, *asked; // the option that names the file, and its value or NULL
    const char *extension;      // is added to the name of the first output
    OutputKind kind;            // a table names the command that made it; a report cannot
} Companion;

// `first` is the path of the first output. Returns NULL if the file was not asked for and `first`
// is a stream, which nothing can lie beside.
Output *companion_open(const Companion *companion, const char *first);

#endif
