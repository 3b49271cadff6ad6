// Reads a tool's command line. One table of options drives the parsing, the text of --help and
// --list-options, and the command that the tool's output records.
#ifndef TTS_BASE_OPTIONS_H
#define TTS_BASE_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/names.h"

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

    double least, most;   // for a count or a real; a `most` of 0 sets no upper bound
    bool or_auto;         // the same: "auto" is allowed too, and stores `automatic`
    double automatic;     // and where `argument` offers "none", that stores 0
    const char *fallback; // the help's words for the default, where the value would not tell
    bool unrecorded;      // does not change the result, so stays out of the stream's history

    // For an option that is only passed on to another tool. Its `help` is then its spelling, which
    // each use adds to this list, followed by the value or NULL. The help does not describe it.
    TextList *passed;
} Option;

typedef struct {
    const char *name, *operands, *purpose, *example;
    const Option *options; // ends with {0}
    size_t most_operands;  // 0 for any number
    const char *more_help; // lines to follow the options, or NULL
} Tool;

typedef struct {
    TextList inputs;    // the operands, or "-" alone if there were none
    const char *output; // -o, or NULL
    bool plain;
    char *command; // as a shell would take it, less the unrecorded options
    Names given;   // the options, as the tool's table spells them: "--name", or else "-k"
} Invocation;

// Also acts on the options that every tool has. Ends the process for --help, --version,
// --list-options and mistakes. Options are never abbreviated, so that adding one cannot break a
// script.
Invocation parse_command_line(const Tool *tool, int argc, char **argv);
void invocation_free(Invocation *call);

// Takes the first operand out of the inputs. If that leaves none, standard input is the one.
const char *take_first_operand(Invocation *call);

// Warns that each option of `names`, spelled "--a|-b", is ignored if it was given. `why` ends the
// sentence, as in "without --trend".
void warn_if_given(const Invocation *call, const char *names, const char *why);

// Stops with a usage error if `path`, the value of `option`, and an input are both "-".
void require_distinct_input(const Invocation *call, const char *option, const char *path);

// Stores `value` in the option's target, or stops with a usage error that names it as `spelled`.
void option_assign(const Option *option, const char *spelled, const char *value);

// Where `value` stands among `choices`, which are spelled "a|b|c", or -1.
int choice_position(const char *choices, const char *value);

// The text of --list-options, which tells another program what options a tool takes. An option
// is a line: the tool, the option as it is spelled, its type, the least and the most that a number
// may be, and what the help calls the value. A type that ends in "+auto" also takes "auto".
//
//   tts-vertex --mass real 0 1 SHARE
typedef struct {
    const char *tool, *spelled;
    Option option; // its target is scratch space, so that option_assign only checks a value
} ListedOption;

// Reads one line, which it cuts up in place and borrows from.
ListedOption read_listed_option(char *line);

#endif
