// The head of a table: its comments, and what its header shows of the way that it was written.
#include "stream/table_reader.h"

#include "base/error.h"
#include "base/number.h"
#include "stream/table_header.h"

enum { LONGEST_HEADER = 1 << 20, MOST_TITLES = 4 };

// A user's list has no header to end the comments, so there "#metoo" is a word already, and
// "#SampleID" is the header. A blank line there may stand for a missing name.
static void read_comments(TableReader *table, bool is_users) {
    for (size_t size, length;;) {
        const char *next = lines_peek(table->lines, &size), *mark = next + (*next == '"');
        bool is_blank = size && next[strspn(next, " \t,;")] == '\n';
        if (is_blank ? is_users && !table->metadata.count
                     : *mark != '#' || (mark[1] != ' ' && (is_users || mark > next)))
            return;
        char *line = lines_next(table->lines, &length);
        while (!table->ours && length && strchr(",;\"", line[length - 1]))
            line[--length] = '\0'; // a spreadsheet's padding and quotes
        metadata_parse(&table->metadata, line + strspn(line, "\"# "));
    }
}

static void check_declaration(TableReader *table) {
    const char *name = metadata_find(&table->metadata, "kind");
    const char *version = metadata_find(&table->metadata, "format-version");
    uint64_t number = FORMAT_VERSION;
    if (version && !parse_count(version, strlen(version), &number))
        number = 0;
    require_known_version(lines_name(table->lines), number);
    table->kind = name ? kind_named(name) : KIND_UNKNOWN;
}

// Our names hold no delimiter, so the header shows which one the rows have.
static Dialect dialect_of_header(const char *line, size_t length) {
    const char *delimiter = USUAL_DELIMITERS " ";
    while (delimiter[1] && !memchr(line, *delimiter, length))
        delimiter++;
    char quote = (char)(*line == '\'' ? '\'' : memchr(line, '"', length) ? '"' : NO_QUOTE);
    if (quote == NO_QUOTE && *delimiter != '\t' && *delimiter != ' ')
        quote = '"';
    return (Dialect){*delimiter, .quote = quote};
}

// Returns a reader that has the line as its record, or NULL if the line is no header of ours.
static CsvReader *try_header(const char *line, size_t length, Kind expected, Kind *kind) {
    if (length > LONGEST_HEADER)
        return NULL;
    CsvReader *header = csv_reader_open(lines_open(input_of_bytes("a header", line, length), NULL),
                                        dialect_of_header(line, length));
    header->lenient = true;
    *kind = csv_next(header) ? kind_of_header(header->fields, csv_used_fields(header), expected)
                             : KIND_UNKNOWN;
    // A cloud's rows begin with "word" too, but have a number where a header has a name.
    if (expected == KIND_CLOUD && *kind != KIND_UNKNOWN && header->count > 2 &&
        parse_real(header->fields[2].text, header->fields[2].length, &(double){0}))
        *kind = KIND_UNKNOWN;
    if (*kind != KIND_UNKNOWN)
        return header;
    csv_reader_close(header);
    return NULL;
}

// A title fills one cell at most. A row that sort put above the header is never taken for one.
static bool are_titles(const char *text, const char *end, char delimiter) {
    for (; text < end; text++)
        if (*text == delimiter && text[1] != delimiter && text[1] != '\n')
            return false;
    return true;
}

// Finds the header, and leaves `lines` after it.
static CsvReader *find_header(Lines *lines, Kind expected, Kind *kind) {
    size_t size, length;
    const char *first = lines_peek(lines, &size), *line = first;
    size_t most = expected == KIND_VOCABULARY ? 0 : MOST_TITLES;
    for (size_t titles = 0; titles <= most && line < first + size; titles++, line += length + 1) {
        length = strcspn(line, "\n");
        CsvReader *header = try_header(line, length, expected, kind);
        if (!header)
            continue;
        if (!are_titles(first, line, header->dialect.delimiter) ||
            (titles && header->dialect.delimiter == ' ')) {
            csv_reader_close(header);
            break;
        }
        for (size_t i = 0; i <= titles; i++)
            lines_next(lines, &length);
        return header;
    }
    return NULL;
}

static void take_header(TableReader *table, const CsvReader *header) {
    Dialect dialect = header->dialect;
    if (dialect.delimiter == '\t' ? dialect.quote == '\'' : dialect.quote != NO_QUOTE)
        table->csv = csv_reader_open(table->lines, dialect);
    table->quoted = !table->csv && dialect.quote == '"';
    size_t named = table->width = csv_used_fields(header);
    table->row_is_waiting = table_next_cells(table);
    // R's write.table has no name for the column of row names.
    size_t unnamed = !table->ours && table->cell_count == named + 1;
    Field *names = allocate(table->width += unnamed, sizeof *names);
    *names = (Field){(char *)"", 0};
    memcpy(names + unnamed, header->fields, named * sizeof *names);
    table->order = allocate(table->width + 1, sizeof *table->order);
    table->columns =
        arrange_columns(names, table->width, table->kind, lines_name(table->lines), table->order);
    for (size_t i = 0; i < table->columns; i++) {
        Field name = trimmed(names[table->order[i]]);
        if (names_add(&table->header, name.text, name.length) != i)
            fail("%s has two columns '%.60s'", lines_name(table->lines), name.text);
        if (table->order[i] != i && !table->moved)
            table->moved = allocate(table->columns, sizeof *table->moved);
    }
    free(names);
}

TableReader *table_open_head(Input *input, const char *encoding, Kind expected) {
    if (input_starts_with(input, COUNTS_MAGIC))
        fail_wrong_kind(input_name(input), KIND_COUNTS, expected ? expected : KIND_TEXT);
    TableReader *table = allocate(1, sizeof *table);
    table->ours = declared_kind(input) != KIND_UNKNOWN;
    table->lines = lines_open(input, encoding);
    if (table->ours)
        lines_refuse_nul(table->lines);
    read_comments(table, expected == KIND_UNKNOWN || expected == KIND_VOCABULARY);
    check_declaration(table);
    Kind kind;
    CsvReader *header =
        expected == KIND_UNKNOWN ? NULL : find_header(table->lines, expected, &kind);
    if (!header)
        return table;
    if (table->kind != KIND_UNKNOWN && table->kind != kind)
        lines_fail(table->lines, "this is not the header of %s", kind_name(table->kind));
    if (table->ours && lines_ended_abruptly(table->lines))
        lines_fail(table->lines, "the header has no end, so the table looks cut short");
    table->kind = kind;
    take_header(table, header);
    csv_reader_close(header);
    return table;
}

TableReader *table_open_any(Input *input, Kind expected) {
    input_require_content(input);
    TableReader *table = table_open_head(input, NULL, expected);
    if (table->header.count)
        return table;
    if (!table_next(table))
        fail("%s has no header and no rows; is it cut short?", lines_name(table->lines));
    table->row_is_waiting = true;
    return table;
}

TableReader *table_open(Input *input, Kind wanted) {
    TableReader *table = table_open_any(input, wanted);
    if (table->kind == wanted && !table->header.count)
        lines_fail(
            table->lines,
            "the header row is missing here; keep it above the rows when you sort or filter");
    if (table->kind != wanted)
        fail_wrong_kind(lines_name(table->lines), table->kind, wanted);
    return table;
}
