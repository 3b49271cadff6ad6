// Reads a tool's command line by its table of options.
#ifndef TTS_BASE_OPTIONS_H
#define TTS_BASE_OPTIONS_H

#include "base/option_table.h"

typedef struct {
    TextList inputs;    // the operands, or "-" alone if there were none
    const char *output; // -o, or NULL
    bool plain;
    char *command; // as a shell would take it, less the unrecorded options
} Invocation;

// Also acts on the options that every tool has. Ends the process for --help, --version,
// --list-options and mistakes. Options are never abbreviated, so that adding one cannot break a
// script.
Invocation parse_command_line(const Tool *tool, int argc, char **argv);
void invocation_free(Invocation *call);

// Stops with a usage error if `path`, the value of `option`, and an input are both "-".
void require_distinct_input(const Invocation *call, const char *option, const char *path);

#endif
