#include "text/layout_like.h"

#include <strings.h>

#include "base/path.h"
#include "stream/preview.h"
#include "stream/utf8.h"

enum { MOST_TITLE_LINES = 10, TAR_MARK = 257 };

typedef struct {
    const Like *like;
    Invocation *call;
    const Option *table;
    const char *path;
    const char *head; // the first lines; NULL if they cannot be seen, or are not plain bytes
    bool is_zip;      // as a workbook is
} Newcomer;

static const char *run_value(const Newcomer *input, const char *name) {
    return like_value(input->like, input->table, name);
}

static void adopt_if(bool fits, const Newcomer *input, const char *names) {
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

static bool has_delimiter(const Newcomer *input, const char *delimiter) {
    return !input->head || strstr(input->head, strcmp(delimiter, "tab") == 0 ? "\t" : delimiter);
}

// Prose has commas too, so a column that goes by number needs a better sign than those.
static bool has_column(const Newcomer *input, const char *column) {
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

static void follow_table(const Newcomer *input, const TextOptions *options) {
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
static bool fits_encoding(const Newcomer *input, const char *encoding) {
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
    if (start->size > TAR_MARK && strncmp(head + TAR_MARK, "ustar", 5) == 0)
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

void follow_layout(TextOptions *options, Invocation *call, const Option *table) {
    Newcomer input = {&options->like, call, table, call->inputs.items[0], .head = NULL};
    Buffer start = {0};
    bool is_file = !is_folder(input.path);
    if (is_file && (run_value(&input, "column") || run_value(&input, "encoding")))
        preview(input.path, &start);
    input.is_zip = strncmp(buffer_text(&start), "PK\3\4", 4) == 0;
    input.head = first_lines(&start);
    adopt_if(fits_encoding(&input, run_value(&input, "encoding")), &input, "encoding");
    if (is_file && !options->mallet && !options->as_lines) {
        follow_table(&input, options);
        adopt_if(!options->columns.count, &input, "mallet|lines");
    }
    buffer_free(&start);
}
