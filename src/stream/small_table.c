#include "stream/small_table.h"

#include "base/path.h"

static void add_cell(SmallTable *table, Field field, Buffer *room) {
    field = normal_name(field, room);
    RESERVE(table->cells, table->cell_capacity, table->cell_count + 1);
    table->cells[table->cell_count++].length = field.length;
    buffer_add(&table->text, field.text, field.length + 1);
}

static void add_row(SmallTable *table, const Field *fields, size_t count, Buffer *room) {
    for (size_t i = 0; i < count; i++)
        add_cell(table, fields[i], room);
    RESERVE(table->starts, table->start_capacity, table->rows + 2);
    table->starts[0] = 0;
    table->starts[++table->rows] = table->cell_count;
}

// The text moves as it grows, so the cells point into it only once all are read.
static void place_cells(SmallTable *table) {
    char *text = table->text.bytes;
    for (size_t i = 0; i < table->cell_count; text += table->cells[i++].length + 1)
        table->cells[i].text = text;
}

static Lines *reopen(const SmallTable *table) {
    return lines_open(input_of_bytes(table->path, table->source.bytes, table->source.size), NULL);
}

// Whether each line that is not blank has the quote at its start and end, or with `anywhere`, has
// it at all. A quote in some lines only is a character of some words.
static bool all_lines_quoted(const SmallTable *table, char quote, bool anywhere) {
    const char *line = table->source.bytes, *end = line + table->source.size;
    for (size_t length; line < end; line += length + 1) {
        length = strcspn(line, "\n");
        Field text = trimmed((Field){(char *)line, length});
        bool is_wrapped =
            text.length > 1 && *text.text == quote && text.text[text.length - 1] == quote;
        if (!is_missing(text) && !(anywhere ? memchr(line, quote, length) != NULL : is_wrapped))
            return false;
    }
    return true;
}

static void read_records(SmallTable *table, Lines *lines, Dialect dialect) {
    CsvReader *csv = csv_reader_open(lines, dialect);
    Buffer room = {0};
    free(table->header);
    table->header = NULL;
    table->rows = table->first_row = table->cell_count = table->text.size = 0;
    table->delimiter = dialect.delimiter;
    table->width = dialect.columns;
    table->has_more_headers = false;
    bool is_split = dialect.delimiter != NO_DELIMITER;
    while (is_split ? csv_next(csv) : csv_next_or_blank(csv)) {
        add_row(table, csv->fields, csv->count, &room);
        if (table->rows == 1 && is_split)
            table->has_more_headers = csv_skip_more_headers(csv) > 0;
    }
    place_cells(table);
    // A delimiter that ends each row makes no column.
    if (dialect.last_is_empty && table->width > 1)
        table->width--;
    buffer_free(&room);
    csv_reader_close(csv);
}

void small_table_unsplit(SmallTable *table) {
    bool is_csv = has_extension(table->path, ".csv");
    char quote = (char)(all_lines_quoted(table, '"', false)    ? '"'
                        : all_lines_quoted(table, '\'', false) ? '\''
                                                               : NO_QUOTE);
    table->is_exported |= quote != NO_QUOTE;
    if (is_csv && quote == NO_QUOTE)
        quote = '"';
    read_records(table, reopen(table),
                 (Dialect){NO_DELIMITER, quote, .whole_quotes_only = true, .columns = 1});
}

// Whether quotes close before each delimiter, or line end, that follows an opening one.
static bool reads_cleanly(const SmallTable *table, Dialect dialect) {
    CsvReader *csv = csv_reader_open(reopen(table), dialect);
    csv->lenient = true;
    while (csv_next(csv))
        continue;
    bool is_clean = !csv->broken && !csv->in_quotes;
    csv_reader_close(csv);
    return is_clean;
}

static void split_source(SmallTable *table, const char *delimiters) {
    Lines *lines = reopen(table);
    Dialect dialect = guess_dialect(lines, (Dialect){0}, delimiters);
    bool is_quoted = all_lines_quoted(table, dialect.quote, true);
    table->is_exported |= is_quoted;
    if (dialect.columns < 2) {
        lines_close(lines);
        small_table_unsplit(table);
        return;
    }
    if (!table->is_exported && (table->is_escaped || !reads_cleanly(table, dialect)))
        dialect.quote = NO_QUOTE;
    read_records(table, lines, dialect);
    table->is_certain = dialect.delimiter == '\t' || is_quoted ||
                        (table->is_exported && strchr(",;", dialect.delimiter)) ||
                        (dialect.delimiter != ' ' && small_table_seems_headed(table));
}

static void copy_own_rows(SmallTable *table, TableReader *head) {
    Buffer room = {0};
    while (table_next(head))
        add_row(table, head->fields, head->columns, &room);
    place_cells(table);
    table->width = head->columns;
    table->delimiter = '\t';
    table->is_certain = true;
    buffer_free(&room);
}

SmallTable small_table_of(TableReader *head, const char *delimiters) {
    const char *path = lines_name(head->lines);
    SmallTable table = {copy_text(path), .is_escaped = head->ours || head->header.count,
                        .is_exported = has_extension(path, ".csv")};
    if (head->header.count) {
        copy_own_rows(&table, head);
    } else {
        Buffer chunk = {0};
        while (lines_next_chunk(head->lines, &chunk))
            buffer_add(&table.source, chunk.bytes, chunk.size);
        buffer_text(&table.source);
        buffer_free(&chunk);
        split_source(&table, delimiters);
    }
    table_close(head);
    return table;
}

void small_table_free(SmallTable *table) {
    buffer_free(&table->source);
    buffer_free(&table->text);
    void *const arrays[] = {table->path, table->header, table->cells, table->starts};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}

size_t small_table_row_width(const SmallTable *table, size_t row) {
    row += table->first_row;
    return table->starts[row + 1] - table->starts[row];
}

Field small_table_cell(const SmallTable *table, size_t row, size_t column) {
    return row < table->rows && column < small_table_row_width(table, row)
               ? table->cells[table->starts[table->first_row + row] + column]
               : (Field){(char *)"", 0};
}
