#include "table/csv.h"

#include <csv.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/error.h"

static int is_never(unsigned char byte) {
    (void)byte;
    return 0;
}

CsvReader *csv_reader_open(Lines *lines, Dialect dialect) {
    CsvReader *csv = allocate(1, sizeof *csv);
    *csv = (CsvReader){lines, dialect, .parser = allocate(1, sizeof *csv->parser)};
    csv_init(csv->parser, CSV_STRICT | CSV_STRICT_FINI);
    csv_set_delim(csv->parser, (unsigned char)dialect.delimiter);
    csv_set_quote(csv->parser, (unsigned char)dialect.quote);
    csv_set_blk_size(csv->parser, 1 << 16);
    if (dialect.delimiter == '\t' || dialect.delimiter == ' ')
        csv_set_space_func(csv->parser, is_never);
    return csv;
}

void csv_reader_close(CsvReader *csv) {
    lines_close(csv->lines);
    csv_free(csv->parser);
    buffer_free(&csv->text);
    buffer_free(&csv->held_line);
    free(csv->quoted);
    free(csv->parser);
    free(csv->fields);
    free(csv);
}

void csv_fail(const CsvReader *csv, const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    fail("%s:%zu: %s", lines_name(csv->lines), csv->line, message);
}

static void make_room_for_field(CsvReader *csv) {
    size_t most = csv->dialect.most_fields ? csv->dialect.most_fields : SIZE_MAX;
    if (csv->count == most)
        csv_fail(csv, "the record has more than the limit of %zu fields; is --delimiter wrong?",
                 most);
    RESERVE(csv->fields, csv->capacity, csv->count + 1);
    csv->capacity = smaller(csv->capacity, most);
}

// The text moves as it grows, so only the length is noted until the record ends.
static inline void add_field(CsvReader *csv, const char *text, size_t length) {
    if (csv->count == csv->capacity)
        make_room_for_field(csv);
    csv->fields[csv->count++].length = length;
    buffer_add(&csv->text, text, length);
    buffer_add_byte(&csv->text, '\0');
}

static void take_quoted_field(void *text, size_t length, void *context) {
    CsvReader *csv = context;
    RESERVE(csv->quoted, csv->quoted_capacity, csv->quoted_count + 1);
    csv->quoted[csv->quoted_count++] = csv->count;
    add_field(csv, text, length);
    csv->in_quotes = false;
}

// `size` counts the delimiter or the line end that follows the piece.
static void feed(CsvReader *csv, const char *piece, size_t size) {
    csv->in_quotes = true;
    csv->broken |= csv_parse(csv->parser, piece, size, take_quoted_field, NULL, csv) != size;
    if (csv->broken && !csv->lenient)
        csv_fail(csv,
                 "a quoted field goes on after its closing %c; double the quotes inside it, or "
                 "give --quote (or --quote none)",
                 csv->dialect.quote);
    if (csv_get_buffer_size(csv->parser) + csv->text.size > MOST_LINE_BYTES + (1 << 16))
        csv_fail(csv, "the record is longer than the limit of %d MiB; is a quote not closed?",
                 MOST_LINE_BYTES >> 20);
}

static inline bool opens_quote(const Dialect *dialect, const char *piece, const char *end) {
    while (dialect->delimiter != '\t' && piece < end && *piece == ' ')
        piece++;
    if (piece == end || *piece != dialect->quote)
        return false;
    if (!dialect->whole_quotes_only)
        return true;
    for (piece++; piece + 1 < end; piece++)
        if (*piece == dialect->quote && *++piece != dialect->quote)
            return false;
    return piece + 1 == end && *piece == dialect->quote;
}

static void take_line(CsvReader *csv, Dialect dialect, char *line, size_t length) {
    char *end = line + length, delimiter = dialect.delimiter;
    *end = '\n';
    for (char *stop; line <= end; line = stop + 1) {
        for (stop = line; stop < end && *stop != delimiter;)
            stop++;
        if (csv->in_quotes || opens_quote(&dialect, line, stop))
            feed(csv, line, (size_t)(stop - line) + 1);
        else if (stop > line || delimiter != ' ')
            add_field(csv, line, (size_t)(stop - line));
    }
}

bool csv_next_or_blank(CsvReader *csv) {
    Dialect dialect = csv->dialect;
    csv->count = csv->quoted_count = csv->text.size = 0;
    csv->line = lines_number(csv->lines) + 1;
    do {
        size_t length;
        char *line = lines_next(csv->lines, &length);
        if (!line && csv->in_quotes && !csv->lenient)
            csv_fail(csv, "a quote opens here and is never closed; if it is only a character, give "
                          "--quote none");
        if (!line || csv->broken)
            return false;
        if (dialect.whole_quotes_only && memchr(line, dialect.quote, length)) {
            csv->held_line.size = 0; // looking ahead moves the line
            buffer_add(&csv->held_line, line, length);
            line = buffer_text(&csv->held_line);
            dialect.whole_quotes_only = !record_needs_quotes(line, length, csv->lines, dialect);
        }
        take_line(csv, dialect, line, length);
    } while (csv->in_quotes);
    char *text = csv->text.bytes;
    for (size_t i = 0; i < csv->count; text += csv->fields[i++].length + 1)
        csv->fields[i].text = text;
    return true;
}

size_t csv_used_fields(const CsvReader *csv) {
    size_t used = csv->count;
    while (used && !trimmed(csv->fields[used - 1]).length)
        used--;
    return used;
}

bool csv_next(CsvReader *csv) {
    while (csv_next_or_blank(csv))
        if (csv_used_fields(csv))
            return true;
    return false;
}

bool csv_is_quoted(const CsvReader *csv, size_t column) {
    for (size_t i = 0; i < csv->quoted_count; i++)
        if (csv->quoted[i] == column)
            return true;
    return false;
}

CsvReader *csv_look_ahead(const CsvReader *csv) {
    size_t size;
    const char *next = lines_peek(csv->lines, &size);
    CsvReader *ahead = csv_reader_open(
        lines_open(input_of_bytes(lines_name(csv->lines), next, size), NULL), csv->dialect);
    ahead->lenient = true;
    return ahead;
}

size_t csv_find_column(const CsvReader *csv, const char *column, bool is_header) {
    return find_column(csv->fields, csv->count, column, is_header);
}
