// One table drives a tool's parsing, its help, and the command that its output records.
#ifndef TTS_BASE_OPTION_TABLE_H
#define TTS_BASE_OPTION_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char **items; // the strings are argv's; the owner frees the array
    size_t count;
} TextList;

// Set exactly one target. What it holds before parsing is the default, and the help shows it.
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order that tables spell them
typedef struct Option {
    const char *name; // without dashes; NULL for an option that is only a letter
    char letter;
    const char *argument; // what the help calls the value; for a choice, the choices: "a|b|c"
    const char *help;

    bool *flag;
    size_t *count;
    double *real;
    uint64_t *bytes; // 512K, 64M, 2G
    int *choice;     // the position of the value in `argument`
    const char **text;
    TextList *list;             // a repeatable option
    const struct Option *group; // another table, spliced in here

    double least, most; // for a count or a real; a `most` of 0 sets no upper bound
    bool or_auto;       // the same: "auto" is allowed too, and stores `automatic`
    double automatic;
    const char *fallback; // the help's words for the default, where the value would not tell
    bool unrecorded;      // does not change the result, so stays out of the stream's history

    // For an option that is only passed on to another tool. Its `help` is then its spelling, which
    // each use adds to this list, followed by the value or NULL. The help does not describe it.
    TextList *passed;
} Option;

// A table ends with {0}.
typedef struct {
    const char *name, *operands, *purpose, *example;
    const Option *options;
    size_t most_operands;  // 0 for any number
    const char *more_help; // lines to follow the options, or NULL
} Tool;

#endif
