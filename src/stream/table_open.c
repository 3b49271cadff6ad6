// The head of a table: its comments, and what its header shows of the way that it was written.
#include "stream/table_reader.h"

#include "base/error.h"
#include "base/number.h"
#include "stream/table_header.h"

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

// R's write.table has no name for the column of row names. Without its quotes to show that, the
// first row must not be one that merely had a cell added: its word is no number, or its weights sum
// to 1.
static bool starts_with_row_name(const TableReader *table, const CsvReader *header, size_t named) {
    if (table->ours || table->cell_count != named + 1)
        return false;
    size_t word = csv_find_column(header, "word", true), doc = csv_find_column(header, "doc", true);
    if (header->quoted_count || smaller(word, doc) == SIZE_MAX)
        return true;
    double value, sum = 0;
    if (!parse_real(table->cells[0].text, table->cells[0].length, &value))
        return false;
    if (word < named)
        return !parse_real(table->cells[word + 1].text, table->cells[word + 1].length, &value);
    for (size_t i = doc + 2; i <= named; i++)
        if (parse_real(table->cells[i].text, table->cells[i].length, &value))
            sum += value;
    return is_missing(table->cells[named]) || (sum > 0.99 && sum < 1.01);
}

static size_t topics_written(const Metadata *metadata) {
    const char *shares = metadata_find(metadata, "shares");
    size_t count = 0;
    for (; shares && *shares; shares += strspn(shares, " "), count++)
        shares += strcspn(shares, " ");
    return count;
}

static void take_header(TableReader *table, const CsvReader *header) {
    Dialect dialect = header->dialect;
    if (dialect.delimiter == '\t' ? dialect.quote == '\'' : dialect.quote != NO_QUOTE)
        table->csv = csv_reader_open(table->lines, dialect);
    // pandas, which an index gives away, puts quotes only where a cell needs them.
    table->quoted = !table->csv && (dialect.quote == '"' || !header->fields[0].length);
    size_t named = table->width = csv_used_fields(header);
    table->row_is_waiting = table_next_cells(table);
    size_t unnamed = starts_with_row_name(table, header, named);
    Field *names = allocate(table->width += unnamed, sizeof *names);
    *names = (Field){(char *)"", 0};
    memcpy(names + unnamed, header->fields, named * sizeof *names);
    table->order = allocate(table->width + 1, sizeof *table->order);
    table->columns =
        arrange_columns(names, table->width, table->kind, topics_written(&table->metadata),
                        lines_name(table->lines), table->order);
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
        expected == KIND_UNKNOWN ? NULL : find_own_header(table->lines, expected, &kind);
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
