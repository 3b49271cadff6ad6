#include "base/options.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/ranks.h"
#include "base/shell.h"
#include "base/threads.h"
#include "base/version.h"

// The value of one option.

static double bounded_number(const Option *option, const char *spelled, const char *value) {
    double number = 0;
    if (option->or_auto && strcmp(value, "auto") == 0)
        return option->automatic;
    if (strcmp(value, "none") == 0 && choice_position(option->argument, value) >= 0)
        return 0;
    const char *kind = option->count ? "a whole number" : "a number";
    bool valid = parse_real(value, strlen(value), &number) && number >= option->least &&
                 (!option->count || (number == floor(number) && number <= (double)MOST_COUNT));
    if (option->most != 0 && (!valid || number > option->most))
        fail_usage("%s wants %s from %.15g to %.15g, not '%s'", spelled, kind, option->least,
                   option->most, value);
    if (!valid)
        fail_usage("%s wants %s of %.15g or more, not '%s'", spelled, kind, option->least, value);
    return number;
}

static uint64_t byte_size(const char *spelled, const char *value) {
    static const char units[] = "KMGT";
    size_t digits = strspn(value, "0123456789.");
    const char *rest = value + digits,
               *unit = *rest ? strchr(units, toupper((unsigned char)*rest)) : NULL;
    if (unit)
        rest += 1 + (rest[1] == 'i');
    rest += *rest == 'B' || *rest == 'b';
    double size = 0;
    if (!*rest && parse_real(value, digits, &size) && unit)
        size = ldexp(size, 10 * (int)(unit - units + 1));
    if (size < 1 || size > (double)MOST_COUNT)
        fail_usage("%s wants a size such as 512M or 4G, not '%s'", spelled, value);
    return (uint64_t)size;
}

// The choice at `position`, which runs to the next bar; NULL past the last.
static const char *nth_choice(const char *choices, int position) {
    for (; choices && position > 0; position--) {
        choices = strchr(choices, '|');
        if (choices)
            choices++;
    }
    return choices;
}

int choice_position(const char *choices, const char *value) {
    int position = 0;
    for (const char *choice = choices; choice; choice = nth_choice(choice, 1), position++)
        if (strcspn(choice, "|") == strlen(value) && strncmp(choice, value, strlen(value)) == 0)
            return position;
    return -1;
}

static int chosen_position(const Option *option, const char *spelled, const char *value) {
    int position = choice_position(option->argument, value);
    if (position < 0)
        fail_usage("%s wants one of %s, not '%s'", spelled, option->argument, value);
    return position;
}

void option_assign(const Option *option, const char *spelled, const char *value) {
    if (option->count)
        *option->count = (size_t)bounded_number(option, spelled, value);
    else if (option->real)
        *option->real = bounded_number(option, spelled, value);
    else if (option->bytes)
        *option->bytes = byte_size(spelled, value);
    else if (option->choice)
        *option->choice = chosen_position(option, spelled, value);
    else if (option->list)
        text_list_add(option->list, value);
    else
        *option->text = value;
}

// The text of --list-options.

static const char *type_of(const Option *option) {
    return option->flag     ? "flag"
           : option->count  ? "count"
           : option->real   ? "real"
           : option->bytes  ? "bytes"
           : option->choice ? "choice"
                            : "text";
}

static void end_listed_line(const Option *option, Buffer *listing) {
    buffer_format(listing, " %s%s %.15g %.15g %s\n", type_of(option),
                  option->or_auto ? "+auto" : "", option->least, option->most,
                  option->argument ? option->argument : "-");
}

// Appends a line for the option's name, and one for its letter.
static void list_option(const char *tool, const Option *option, Buffer *listing) {
    if (option->name) {
        buffer_format(listing, "%s --%s", tool, option->name);
        end_listed_line(option, listing);
    }
    if (option->letter) {
        buffer_format(listing, "%s -%c", tool, option->letter);
        end_listed_line(option, listing);
    }
}

static Option option_of_type(const char *type) {
    static union {
        bool flag;
        size_t count;
        double real;
        uint64_t bytes;
        int choice;
        const char *text;
    } scratch;
    return !strcmp(type, "flag")     ? (Option){.flag = &scratch.flag}
           : !strcmp(type, "count")  ? (Option){.count = &scratch.count}
           : !strcmp(type, "real")   ? (Option){.real = &scratch.real}
           : !strcmp(type, "bytes")  ? (Option){.bytes = &scratch.bytes}
           : !strcmp(type, "choice") ? (Option){.choice = &scratch.choice}
                                     : (Option){.text = &scratch.text};
}

ListedOption read_listed_option(char *line) {
    ListedOption listed;
    listed.tool = strsep(&line, " ");
    listed.spelled = strsep(&line, " ");
    char *type = strsep(&line, " ");
    listed.option = option_of_type(strsep(&type, "+"));
    listed.option.or_auto = type != NULL;
    listed.option.least = strtod(line, &line);
    listed.option.most = strtod(line, &line);
    listed.option.argument = line + 1;
    return listed;
}

// The text of --help.

enum { HELP_COLUMN = 26, PAGE_WIDTH = 80 };

// Continues a line that already has `column` characters, and ends it.
static void add_wrapped(Buffer *help, const char *text, size_t column, size_t indent) {
    while (*text) {
        size_t word = strcspn(text, " ");
        if (column > indent && column + 1 + word > PAGE_WIDTH) {
            buffer_add_byte(help, '\n');
            column = 0;
        }
        size_t gap = column < indent ? indent - column : column > 0;
        buffer_format(help, "%*s%.*s", (int)gap, "", (int)word, text);
        column += gap + word;
        text += word + strspn(text + word, " ");
    }
    buffer_add_byte(help, '\n');
}

// Appends " (default: ...)" where there is one to tell.
static void describe_default(const Option *option, Buffer *text) {
    const char *choice = option->choice && *option->choice >= 0
                             ? nth_choice(option->argument, *option->choice)
                             : NULL;
    if (option->fallback)
        buffer_format(text, " (default: %s)", option->fallback);
    else if (option->count)
        buffer_format(text, " (default: %zu)", *option->count);
    else if (option->real)
        buffer_format(text, " (default: %g)", *option->real);
    else if (choice)
        buffer_format(text, " (default: %.*s)", (int)strcspn(choice, "|"), choice);
    else if (option->text && *option->text)
        buffer_format(text, " (default: %s)", *option->text);
}

static void describe_option(const Option *option, Buffer *help) {
    size_t start = help->size;
    if (option->letter)
        buffer_format(help, "  -%c%s", option->letter, option->name ? ", " : "");
    if (option->name)
        buffer_format(help, "%s--%s", option->letter ? "" : "      ", option->name);
    if (option->argument)
        buffer_format(help, " %s", option->argument);
    if (help->size - start + 2 > HELP_COLUMN) {
        buffer_add_byte(help, '\n');
        start = help->size;
    }
    Buffer text = {0};
    buffer_add_text(&text, option->help);
    describe_default(option, &text);
    add_wrapped(help, buffer_text(&text), help->size - start, HELP_COLUMN);
    buffer_free(&text);
}

// `options` is the whole table, its groups already spliced in.
static void describe_tool(const Tool *tool, const Option *options, size_t count, Buffer *help) {
    buffer_format(help, "Usage: %s [OPTION]... %s\n", tool->name, tool->operands);
    add_wrapped(help, tool->purpose, 0, 0);
    buffer_add_text(help, "\nOptions:\n");
    for (size_t i = 0; i < count; i++)
        if (!options[i].passed)
            describe_option(&options[i], help);
    if (tool->more_help)
        buffer_format(help, "\n%s", tool->more_help);
    buffer_format(help, "\nExample:\n  %s\n\nSee %s(1) and tts(7).\n", tool->example, tool->name);
}

// The command line.

typedef struct {
    Option *options;
    size_t count, capacity;
    char **next; // the first argument not yet taken
    Buffer command;
    const char **values; // the latest of each option
    Names *given;
} Parser;

static bool has_option(const Parser *parser, const char *name) {
    for (size_t i = 0; name && i < parser->count; i++)
        if (parser->options[i].name && strcmp(parser->options[i].name, name) == 0)
            return true;
    return false;
}

static void add_options(Parser *parser, const Option *table) { // NOLINT(misc-no-recursion)
    for (; table && (table->help || table->group); table++) {
        if (table->group) {
            add_options(parser, table->group);
            continue;
        }
        if (!table->passed && has_option(parser, table->name))
            continue; // a tool may have its own version of a common option
        RESERVE(parser->options, parser->capacity, parser->count + 1);
        parser->options[parser->count++] = *table;
    }
}

static void record_argument(Parser *parser, const char *argument) {
    buffer_add_byte(&parser->command, ' ');
    add_shell_word(&parser->command, argument);
}

// `spelled` is "-k" or "--name".
static const Option *find_option(const Parser *parser, const char *spelled) {
    for (size_t i = 0; i < parser->count; i++) {
        const Option *option = &parser->options[i];
        if (spelled[1] == '-' ? option->name && strcmp(option->name, spelled + 2) == 0
                              : option->letter == spelled[1])
            return option;
    }
    fail_usage("unknown option '%s'", spelled);
}

static void collect_if_passed(const Option *option, const char *value) {
    if (!option->passed)
        return;
    text_list_add(option->passed, option->help);
    text_list_add(option->passed, value);
}

static void note_given(const Parser *parser, const Option *option) {
    Buffer name = {0};
    if (option->name)
        buffer_format(&name, "--%s", option->name);
    else
        buffer_format(&name, "-%c", option->letter);
    names_add(parser->given, name.bytes, name.size);
    buffer_free(&name);
}

// Two names for one number or choice, as -k and -K, are one option: the first in the table.
static size_t first_with_target(const Parser *parser, const Option *option) {
    const Option *first = parser->options;
    while (first != option && !(option->count && first->count == option->count) &&
           !(option->choice && first->choice == option->choice))
        first++;
    return (size_t)(first - parser->options);
}

// An option that is passed on may be one that its stage takes several times.
static void warn_of_replaced_value(Parser *parser, const Option *option, const char *spelled,
                                   const char *value) {
    const char **latest = &parser->values[first_with_target(parser, option)];
    if (*latest && strcmp(*latest, value) != 0 && !option->list && !option->passed)
        warning("%s takes one value, so '%s' is ignored and '%s' is used", spelled, *latest, value);
    *latest = value;
}

static void apply_option(Parser *parser, const char *spelled, const char *attached) {
    const Option *option = find_option(parser, spelled);
    if (option->flag && attached)
        fail_usage("%s takes no value, but was given '%s'", spelled, attached);
    note_given(parser, option);
    if (!option->unrecorded)
        record_argument(parser, spelled);
    if (option->flag) {
        *option->flag = true;
        collect_if_passed(option, NULL);
        return;
    }
    if (!attached && !*parser->next)
        fail_usage("%s wants a value: %s", spelled, option->argument);
    const char *value = attached ? attached : *parser->next++;
    option_assign(option, spelled, value);
    warn_of_replaced_value(parser, option, spelled, value);
    collect_if_passed(option, value);
    if (!option->unrecorded)
        record_argument(parser, value);
}

// Takes --name, --name=VALUE, -k and -kVALUE.
static void take_option(Parser *parser, const char *argument) {
    bool is_long = argument[1] == '-';
    size_t length = is_long ? strcspn(argument, "=") : 2;
    char spelled[128];
    snprintf(spelled, sizeof spelled, "%.*s", (int)length, argument);
    apply_option(parser, spelled, argument[length] ? argument + length + is_long : NULL);
}

static void take_arguments(Parser *parser, TextList *operands) {
    bool options_ended = false;
    while (*parser->next) {
        const char *argument = *parser->next++;
        if (options_ended || argument[0] != '-' || !argument[1])
            text_list_add(operands, argument);
        else if (strcmp(argument, "--") == 0)
            options_ended = true;
        else
            take_option(parser, argument);
    }
    if (options_ended)
        record_argument(parser, "--");
    for (size_t i = 0; i < operands->count; i++)
        record_argument(parser, operands->items[i]);
}

static _Noreturn void print_and_exit(const char *text) {
    if (fputs(text, stdout) < 0 || fflush(stdout) != 0)
        fail("cannot write to standard output: %s", strerror(errno));
    _Exit(EXIT_SUCCESS);
}

static _Noreturn void list_and_exit(const Tool *tool, const Parser *parser) {
    Buffer listing = {0};
    for (size_t i = 0; i < parser->count; i++)
        list_option(tool->name, &parser->options[i], &listing);
    print_and_exit(buffer_text(&listing));
}

Invocation parse_command_line(const Tool *tool, int argc, char **argv) {
    Invocation call = {0};
    bool quiet = false, verbose = false, wants_help = false, wants_version = false;
    size_t threads = 0;
    const Option common_options[] = {
        {"output", 'o', "FILE", "write to FILE, gzip'd if its name ends in .gz",
         .text = &call.output, .fallback = "standard output", .unrecorded = true},
        {"plain", .help = "never gzip the output", .flag = &call.plain, .unrecorded = true},
        {"threads", 0, "N", "threads to use; the output is the same for any", .count = &threads,
         .least = 1, .most = MOST_THREADS, .fallback = "one a processor", .unrecorded = true},
        {"quiet", 'q', .help = "print only warnings and errors", .flag = &quiet,
         .unrecorded = true},
        {"verbose", 'v', .help = "say more", .flag = &verbose, .unrecorded = true},
        {"help", 'h', .help = "show this text", .flag = &wants_help},
        {"version", .help = "show the version", .flag = &wants_version},
        {0}};
    heap_prepare();
    set_program_name(tool->name);
    signal(SIGXFSZ, SIG_IGN); // so that a file size limit is a failed write, with a message

    Parser parser = {.next = argv + (argc > 0), .given = &call.given};
    add_options(&parser, tool->options);
    add_options(&parser, common_options);
    if (argc == 2 && strcmp(argv[1], "--list-options") == 0)
        list_and_exit(tool, &parser);
    Buffer help = {0};
    describe_tool(tool, parser.options, parser.count, &help); // while the targets hold defaults
    buffer_add_text(&parser.command, tool->name);
    parser.values = allocate(parser.count, sizeof *parser.values);
    take_arguments(&parser, &call.inputs);

    if (wants_help)
        print_and_exit(buffer_text(&help));
    if (wants_version) {
        help.size = 0;
        buffer_format(&help, "%s %s\n", tool->name, TTS_VERSION);
        print_and_exit(buffer_text(&help));
    }
    if (tool->most_operands && call.inputs.count > tool->most_operands)
        fail_usage("too many files: '%s' is one more than it reads",
                   call.inputs.items[tool->most_operands]);
    if (!call.inputs.count)
        text_list_add(&call.inputs, "-");
    ranks_start();
    set_log_level(quiet || rank_number() ? LOG_QUIET : verbose ? LOG_VERBOSE : LOG_NORMAL);
    set_thread_count(threads);
    call.command = buffer_text(&parser.command);
    buffer_free(&help);
    free(parser.options);
    free(parser.values);
    return call;
}

void invocation_free(Invocation *call) {
    free(call->inputs.items);
    free(call->command);
    names_free(&call->given);
}

const char *take_first_operand(Invocation *call) {
    const char **operands = call->inputs.items, *first = *operands;
    if (call->inputs.count == 1)
        *operands = "-";
    else
        memmove(operands, operands + 1, --call->inputs.count * sizeof *operands);
    return first;
}

void warn_if_given(const Invocation *call, const char *names, const char *why) {
    for (size_t i = 0; i < call->given.count; i++) {
        const char *name = names_text(&call->given, i);
        if (choice_position(names, name) >= 0)
            warning("%s is ignored %s", name, why);
    }
}

void require_distinct_input(const Invocation *call, const char *option, const char *path) {
    for (size_t i = 0; path && strcmp(path, "-") == 0 && i < call->inputs.count; i++)
        if (strcmp(call->inputs.items[i], "-") == 0)
            fail_usage("%s and the input cannot both be standard input; name a file for one",
                       option);
}
