#include "text/like.h"

#include <strings.h>

#include "base/error.h"
#include "base/number.h"
#include "base/path.h"
#include "base/utf8.h"
#include "io/file_type.h"
#include "io/input.h"

// Takes over from an earlier run the options that say how a file is laid out, as far as they fit
// the new input: a fit of a CSV file may be given plain lines, and one of lines a folder.

enum { MOST_TITLE_LINES = 10 };

typedef struct {
    const Like *like;
    Invocation *call;
    const Option *table;
    const char *path;
    const char *head; // the first lines; NULL if they cannot be seen, or are not plain bytes
    bool is_zip;      // as a workbook is
} NewInput;

static const char *run_value(const NewInput *input, const char *name) {
    return like_value(input->like, input->table, name);
}

static void adopt_if(bool fits, const NewInput *input, const char *names) {
    if (fits)
        like_adopt(input->like, input->call, input->table, names);
}

static bool is_number(const char *text) {
    return !text[strspn(text, "0123456789")];
}

static bool is_named_as(const char *path, const char *const *extensions) {
    while (*extensions && !has_extension(path, *extensions))
        extensions++;
    return *extensions != NULL;
}

// Whether the name is a whole field of the first lines, or a key of JSON, perhaps a nested one.
static bool has_field(const char *head, const char *name) {
    static const char EDGES[] = ",;\t|\"'\r\n\xbf"; // the last byte ends a byte-order mark
    if (strchr("{[", *head) && strchr(name, '.'))
        name = strrchr(name, '.') + 1;
    for (const char *at = head; *name && (at = strcasestr(at, name)); at++)
        if ((at == head || strchr(EDGES, at[-1])) && strchr(EDGES, at[strlen(name)]))
            return true;
    return false;
}

static bool has_delimiter(const NewInput *input, const char *delimiter) {
    return !input->head || strstr(input->head, strcmp(delimiter, "tab") == 0 ? "\t" : delimiter);
}

// Prose has commas too, so a column that goes by number needs a better sign than those.
static bool has_column(const NewInput *input, const char *column) {
    static const char *const TABLES[] = {".csv",    ".tsv",  ".json", ".jsonl",
                                         ".ndjson", ".xlsx", NULL};
    const TextList *command = &input->like->command;
    const char *extension = strchr(base_name(command->items[command->count - 1]), '.');
    if (!input->head || is_named_as(input->path, TABLES))
        return true;
    if (!is_number(column))
        return has_field(input->head, column);
    return has_delimiter(input, "tab") || !strchr(base_name(input->path), '.') ||
           (extension && has_suffix(input->path, extension));
}

static void follow_table(const NewInput *input, const TextOptions *options) {
    static const char *const SHAPED[] = {".json", ".jsonl", ".ndjson", ".xlsx", NULL};
    const char *column = run_value(input, "column"), *id = run_value(input, "id-column"),
               *delimiter = run_value(input, "delimiter");
    bool is_same_table = !options->columns.count;
    if (!column || (is_same_table && !has_column(input, column)))
        return;
    bool is_delimited =
        !is_named_as(input->path, SHAPED) && (!delimiter || has_delimiter(input, delimiter));
    adopt_if(is_same_table, input, "column");
    adopt_if(id && (is_number(id) ? is_same_table : !input->head || has_field(input->head, id)),
             input, "id-column");
    adopt_if(is_delimited, input, "delimiter|quote");
    adopt_if(is_delimited ? is_number(options->columns.items[0]) : is_same_table && !input->head,
             input, "no-header");
    adopt_if(input->is_zip || has_extension(input->path, ".xlsx"), input, "sheet");
}

// Other encodings are next to never valid UTF-8 beyond ASCII, and the wide ones have NULs.
static bool fits_encoding(const NewInput *input, const char *encoding) {
    if (!encoding || !input->head)
        return true;
    size_t size = strlen(input->head);
    return is_ascii(input->head, size) ? strncasecmp(encoding, "U", 1) != 0
                                       : utf8_valid_length(input->head, size) + 3 < size;
}

static const char *first_lines(Buffer *start) {
    char *head = buffer_text(start), *end = head;
    // The first lines of a tar are those of its first file, after a header that is padded with
    // NULs.
    if (archive_type_of(head, start->size) == PACKED_TAR)
        for (size_t at = 0; at < start->size; at++)
            head[at] = (char)(head[at] ? head[at] : '\r');
    if (!start->size || strlen(head) < start->size)
        return NULL;
    for (size_t line = 0; end && line < MOST_TITLE_LINES; line++)
        end = strchr(end + 1, '\n');
    if (end)
        *end = '\0';
    return head;
}

// Goes by the first input. Where that shows nothing either way, the run's options stand.
static void follow_layout(TextOptions *options, Invocation *call, const Option *table) {
    NewInput input = {&options->like, call, table, call->inputs.items[0], .head = NULL};
    Buffer start = {0};
    bool is_file = !is_folder(input.path);
    if (is_file && (run_value(&input, "column") || run_value(&input, "encoding")))
        preview(input.path, &start);
    input.is_zip = archive_type_of(buffer_text(&start), start.size) == PACKED_ZIP;
    input.head = first_lines(&start);
    adopt_if(fits_encoding(&input, run_value(&input, "encoding")), &input, "encoding");
    if (is_file && !options->mallet && !options->as_lines) {
        follow_table(&input, options);
        adopt_if(!options->columns.count, &input, "mallet|lines");
    }
    buffer_free(&start);
}

static bool needs_no_record(const char *stop) {
    return !stop || strcmp(stop, "none") == 0 || strcmp(stop, "english") == 0;
}

// Counts that do not record their stop words name at least the file that had them.
static void find_stop_file(TextOptions *options) {
    if (strncmp(options->stop, "/dev/", 5) != 0 && is_readable(options->stop)) {
        note("%s does not record its stop words, so they are read from %s", options->like.run,
             options->stop);
        return;
    }
    warning("%s does not record its stop words, and their file %s is not here; only the run's own "
            "words are counted, unless --stop names the file",
            options->like.run, options->stop);
    options->stop = "none";
    options->like.is_limited = true;
}

static ProseEdition edition_of(const Like *like) {
    double edition = PLAIN_PROSE;
    const char *recorded = reading_find(&like->history, READING_PROSE);
    if (recorded && (!parse_real(recorded, strlen(recorded), &edition) || edition > LATEST_PROSE))
        fail("%s was read by rules that this version does not know; upgrade tts", like->run);
    return edition >= FULL_PROSE ? (ProseEdition)edition : PLAIN_PROSE;
}

void follow_run(TextOptions *options, Invocation *call, const Option *table) {
    if (!options->like.run)
        return;
    Like *like = &options->like;
    *like = like_open_for("tts-count", like->run, call);
    for (size_t i = 0; i < like->command.count; i++)
        like->is_limited |= strcmp(like->command.items[i], "--vocab") == 0;
    if (like_value(like, table, "raw"))
        options->prose_edition = (int)edition_of(like);
    options->follows_stop_words = !options->stop;
    size_t tool_length = strcspn(call->command, " "), length = strlen(call->command);
    follow_layout(options, call, table);
    like_adopt(like, call, table, "raw|stop|stem");
    if (strlen(call->command) > length)
        note("as in %s:%.*s", like->run, (int)(strlen(call->command) - length),
             call->command + tool_length);
    if (options->follows_stop_words && !needs_no_record(options->stop) &&
        !reading_find(&like->history, READING_STOP_WORDS))
        find_stop_file(options);
}

// They are spelled already as the text will be.
static void add_recorded_stop_words(WordRules *rules, const char *words) {
    for (size_t length; *(words += strspn(words, " ")); words += length)
        names_add(&rules->stop_words, words, length = strcspn(words, " "));
}

WordRules word_rules_for(const TextOptions *options) {
    const char *recorded = options->follows_stop_words
                               ? reading_find(&options->like.history, READING_STOP_WORDS)
                               : NULL;
    WordRules rules = word_rules_new(options->raw, "none", options->stem);
    if (options->prose_edition)
        rules.edition = (ProseEdition)options->prose_edition;
    if (recorded)
        add_recorded_stop_words(&rules, recorded);
    else
        add_stop_lists(&rules, options->stop);
    return rules;
}

void record_word_rules(const WordRules *rules, const TextOptions *options, StreamHeader *header) {
    Buffer text = {0};
    like_record(&options->like, header);
    if (has_prose_rules(rules, FULL_PROSE)) {
        buffer_format(&text, "%d", (int)rules->edition);
        reading_add(header, READING_PROSE, buffer_text(&text));
    }
    if (!needs_no_record(options->stop)) {
        text.size = 0;
        for (size_t j = 0; j < rules->stop_words.count; j++)
            buffer_format(&text, "%s%s", j ? " " : "", names_text(&rules->stop_words, j));
        reading_add(header, READING_STOP_WORDS, buffer_text(&text));
    }
    buffer_free(&text);
}
