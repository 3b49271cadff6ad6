#include "table/small_table.h"

#include "base/number.h"
#include "base/path.h"
#include "table/header.h"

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

SmallTable small_table_of_lines(Lines *lines, bool is_escaped, const char *delimiters) {
    const char *path = lines_name(lines);
    SmallTable table = {copy_text(path), .is_escaped = is_escaped,
                        .is_exported = has_extension(path, ".csv")};
    Buffer chunk = {0};
    while (lines_next_chunk(lines, &chunk))
        buffer_add(&table.source, chunk.bytes, chunk.size);
    buffer_text(&table.source);
    buffer_free(&chunk);
    split_source(&table, delimiters);
    return table;
}

SmallTable small_table_read(Input *input, const char *encoding, const char *delimiters) {
    TableText text = table_text_open(input, encoding, KIND_UNKNOWN);
    SmallTable table = small_table_of_lines(text.lines, text.is_ours, delimiters);
    stream_header_free(&text.comments);
    lines_close(text.lines);
    return table;
}

SmallTable small_table_of_rows(const char *path, size_t width,
                               const Field *(*next_row)(void *reader), void *reader) {
    SmallTable table = {copy_text(path),    .width = width,
                        .delimiter = '\t',  .is_certain = true,
                        .is_escaped = true, .is_exported = has_extension(path, ".csv")};
    Buffer room = {0};
    for (const Field *cells; (cells = next_row(reader));)
        add_row(&table, cells, width, &room);
    place_cells(&table);
    buffer_free(&room);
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

static bool is_number(Field field) {
    return parse_real(field.text, field.length, &(double){0});
}

bool small_table_count(const SmallTable *table, size_t row, size_t column, uint64_t *number) {
    Field cell = small_table_cell(table, row, column);
    return parse_count(cell.text, cell.length, number);
}

bool small_table_is_numeric(const SmallTable *table, size_t column, size_t first) {
    for (size_t row = first; row < table->rows; row++)
        if (!is_number(small_table_cell(table, row, column)))
            return false;
    return first < table->rows;
}

bool small_table_is_index(const SmallTable *table, size_t column) {
    return table->header && table->width > 1 && is_index_name(table->header[column]) &&
           small_table_is_numeric(table, column, 0);
}

bool small_table_is_distinct(const SmallTable *table, size_t column) {
    Names seen = {0};
    bool is_distinct = true;
    for (size_t row = 0; row < table->rows && is_distinct; row++) {
        Field cell = small_table_cell(table, row, column);
        size_t before = seen.count;
        is_distinct = is_missing(cell) || names_add(&seen, cell.text, cell.length) == before;
    }
    names_free(&seen);
    return is_distinct;
}

static Row row_at(const SmallTable *table, size_t row) {
    return row < table->rows ? (Row){table->cells + table->starts[table->first_row + row],
                                     small_table_row_width(table, row)}
                             : (Row){0};
}

// R's write.table has no name for the column of row names.
static bool is_one_short(const SmallTable *table) {
    return table->rows && small_table_row_width(table, 0) + 1 == table->width;
}

bool small_table_seems_headed(const SmallTable *table) {
    Row top = row_at(table, 0);
    top.count = smaller(top.count, table->width);
    if (table->has_more_headers || has_usual_name(top, row_at(table, 1)))
        return true;
    if (table->width < 2 || !table->rows)
        return false;
    if (!small_table_cell(table, 0, 0).length || (is_one_short(table) && table->is_exported))
        return true;
    for (size_t column = 0; column < table->width; column++) {
        Field cell = small_table_cell(table, 0, column);
        if (!is_missing(cell) && !is_number(cell) && small_table_is_numeric(table, column, 1))
            return true;
    }
    return false;
}

void small_table_skip_titles(SmallTable *table) {

    for (; table->width > 1 && table->rows > 1 &&
           is_title_of_list(row_at(table, 0), row_at(table, 1), row_at(table, 2), table->width,
                            table->is_exported);
         table->rows--)
        table->first_row++;
}

void small_table_take_header(SmallTable *table) {
    size_t unnamed = is_one_short(table);
    table->header = allocate(table->width, sizeof *table->header);
    for (size_t column = 0; column < table->width; column++)
        table->header[column] =
            small_table_cell(table, 0, column < unnamed ? SIZE_MAX : column - unnamed);
    table->first_row++;
    table->rows--;
}
