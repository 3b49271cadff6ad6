#include "base/options.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>

#include "base/error.h"
#include "base/heap.h"
#include "base/help.h"
#include "base/option_list.h"
#include "base/option_value.h"
#include "base/ranks.h"
#include "base/shell.h"
#include "base/threads.h"
#include "base/version.h"

typedef struct {
    Option *options;
    size_t count, capacity;
    char **next; // the first argument not yet taken
    Buffer command;
} Parser;

static bool has_option(const Parser *parser, const char *name) {
    for (size_t i = 0; name && i < parser->count; i++)
        if (parser->options[i].name && strcmp(parser->options[i].name, name) == 0)
            return true;
    return false;
}

static void splice(Parser *parser, const Option *table) { // NOLINT(misc-no-recursion)
    for (; table && (table->help || table->group); table++) {
        if (table->group) {
            splice(parser, table->group);
            continue;
        }
        if (!table->passed && has_option(parser, table->name))
            continue; // a tool may have its own version of a common option
        RESERVE(parser->options, parser->capacity, parser->count + 1);
        parser->options[parser->count++] = *table;
    }
}

static void record(Parser *parser, const char *argument) {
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

static void pass_on(const Option *option, const char *value) {
    if (!option->passed)
        return;
    text_list_add(option->passed, option->help);
    text_list_add(option->passed, value);
}

static void apply(Parser *parser, const char *spelled, const char *attached) {
    const Option *option = find_option(parser, spelled);
    if (option->flag && attached)
        fail_usage("%s takes no value, but was given '%s'", spelled, attached);
    if (!option->unrecorded)
        record(parser, spelled);
    if (option->flag) {
        *option->flag = true;
        pass_on(option, NULL);
        return;
    }
    if (!attached && !*parser->next)
        fail_usage("%s wants a value: %s", spelled, option->argument);
    const char *value = attached ? attached : *parser->next++;
    option_assign(option, spelled, value);
    pass_on(option, value);
    if (!option->unrecorded)
        record(parser, value);
}

// Takes --name, --name=VALUE, -k and -kVALUE.
static void take_option(Parser *parser, const char *argument) {
    bool is_long = argument[1] == '-';
    size_t length = is_long ? strcspn(argument, "=") : 2;
    char spelled[128];
    snprintf(spelled, sizeof spelled, "%.*s", (int)length, argument);
    apply(parser, spelled, argument[length] ? argument + length + is_long : NULL);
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
        record(parser, "--");
    for (size_t i = 0; i < operands->count; i++)
        record(parser, operands->items[i]);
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

    Parser parser = {.next = argv + (argc > 0)};
    splice(&parser, tool->options);
    splice(&parser, common_options);
    if (argc == 2 && strcmp(argv[1], "--list-options") == 0)
        list_and_exit(tool, &parser);
    Buffer help = {0};
    describe_tool(tool, parser.options, parser.count, &help); // while the targets hold defaults
    buffer_add_text(&parser.command, tool->name);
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
    return call;
}

void invocation_free(Invocation *call) {
    free(call->inputs.items);
    free(call->command);
}

void require_distinct_input(const Invocation *call, const char *option, const char *path) {
    for (size_t i = 0; path && strcmp(path, "-") == 0 && i < call->inputs.count; i++)
        if (strcmp(call->inputs.items[i], "-") == 0)
            fail_usage("%s and the input cannot both be standard input; name a file for one",
                       option);
}
