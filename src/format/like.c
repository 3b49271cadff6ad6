#include "format/like.h"

#include "base/error.h"
#include "base/path.h"
#include "base/shell.h"
#include "format/counts.h"
#include "format/run_folder.h"

static void read_earlier_counts(Like *like) {
    char *path = is_folder(like->run) ? file_in(like->run, RUN_COUNTS) : copy_text(like->run);
    if (!path)
        fail("%s has no " RUN_COUNTS "; --like wants the folder of a fit, or counts", like->run);
    CountsReader *reader = counts_open((const char *const *)&path, 1);
    Documents block = {0};
    reader->skips_excerpts = true;
    while (counts_read(reader, &block))
        continue; // words and entries of the header may come anywhere among the documents
    like->words = reader->words;
    like->history = reader->history;
    reader->words = (Names){0};
    reader->history = (StreamHeader){0};
    counts_close(reader);
    documents_free(&block);
    free(path);
}

static _Noreturn void fail_other_tool(const Like *like) {
    const char *other = command_of(&like->history, "tts-count")    ? "tts-count"
                        : command_of(&like->history, "tts-import") ? "tts-import"
                                                                   : NULL;
    if (other && strcmp(program_name(), "tts-assign") == 0)
        fail("%s is a fit of a count matrix, so it cannot tell how to read lines; to weigh another "
             "matrix, pipe tts-import --like to tts-infer",
             like->run);
    if (other)
        fail("the input of %s was read by %s; give --like to that tool", like->run, other);
    fail("the counts of %s do not record how their input was read; give the options themselves",
         like->run);
}

Like like_open_for(const char *tool, const char *run, const Invocation *call) {
    Like like = {.run = run};
    require_distinct_input(call, "--like", run);
    read_earlier_counts(&like);
    const char *command = command_of(&like.history, tool);
    if (!command)
        fail_other_tool(&like);
    split_shell_words(command, &like.spelling, &like.command);
    like.is_limited =
        command_of(&like.history, "tts-filter") || reading_find(&like.history, READING_LIMITED);
    return like;
}

Like like_open(const char *run, const Invocation *call) {
    return like_open_for(program_name(), run, call);
}

void like_free(Like *like) {
    names_free(&like->words);
    stream_header_free(&like->history);
    free(like->command.items);
    buffer_free(&like->spelling);
}

// NOLINTNEXTLINE(misc-no-recursion): tables hold tables
static const Option *option_named(const Option *table, const char *name) {
    for (; table->help || table->group; table++) {
        const Option *found = table->group ? option_named(table->group, name) : table;
        if (found && found->name && strcmp(found->name, name) == 0)
            return found;
    }
    return NULL;
}

typedef struct {
    const Option *option;
    const char *spelled, *value; // the value of a flag is ""
    size_t at;                   // of the last word taken
} Use;

// A recorded command has each value as a word of its own. Start from {0}.
static bool next_use(const TextList *command, const Option *options, Use *use) {
    while (++use->at < command->count && strcmp(command->items[use->at], "--") != 0) {
        use->spelled = command->items[use->at];
        use->option =
            strncmp(use->spelled, "--", 2) == 0 ? option_named(options, use->spelled + 2) : NULL;
        if (use->option && (use->option->flag || use->at + 1 < command->count)) {
            use->value = use->option->flag ? "" : command->items[++use->at];
            return true;
        }
    }
    return false;
}

static const char *last_value(const TextList *command, const Option *options, const char *name) {
    const char *value = NULL;
    for (Use use = {0}; next_use(command, options, &use);)
        if (strcmp(use.option->name, name) == 0)
            value = use.value;
    return value;
}

const char *like_value(const Like *like, const Option *options, const char *name) {
    return last_value(&like->command, options, name);
}

// Whether the option is in the present command.
static bool is_given(const Invocation *call, const Option *options, const char *name) {
    Buffer spelling = {0};
    TextList command = {0};
    split_shell_words(call->command, &spelling, &command);
    bool found = last_value(&command, options, name) != NULL;
    free(command.items);
    buffer_free(&spelling);
    return found;
}

void like_adopt(const Like *like, Invocation *call, const Option *options, const char *names) {
    Buffer command = {0};
    size_t tool_length = strcspn(call->command, " ");
    buffer_add(&command, call->command, tool_length);
    for (Use use = {0}; next_use(&like->command, options, &use);) {
        const Option *option = use.option;
        if (choice_position(names, option->name) < 0 || is_given(call, options, option->name))
            continue;
        buffer_format(&command, " %s", use.spelled);
        if (option->flag) {
            *option->flag = true;
            continue;
        }
        option_assign(option, use.spelled, use.value);
        buffer_add_byte(&command, ' ');
        add_shell_word(&command, use.value);
    }
    buffer_add_text(&command, call->command + tool_length);
    free(call->command);
    call->command = buffer_text(&command);
}

void like_record(const Like *like, StreamHeader *header) {
    if (like->is_limited)
        reading_add(header, READING_LIMITED, "yes");
}
