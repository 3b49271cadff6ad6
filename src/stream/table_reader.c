#include "stream/table_reader.h"

#include "base/error.h"
#include "base/number.h"
#include "stream/escape.h"
#include "stream/utf8.h"

static void add_field(TableReader *table, char *text, size_t length) {
    if (table->quoted && length >= 2 && text[0] == '"' && text[length - 1] == '"') {
        text++;
        length -= 2;
    }
    text[length] = '\0';
    RESERVE(table->fields, table->field_capacity, table->field_count + 1);
    table->fields[table->field_count++] = (Field){text, length};
}

// A line with no tab is split at spaces, which is what awk writes unless told otherwise.
static void split(TableReader *table, char *line, size_t length) {
    char *end = line + length;
    char separator = table->columns == 1 || memchr(line, '\t', length) ? '\t' : ' ';
    table->field_count = 0;
    for (char *stop = line; line <= end; line = stop + 1) {
        stop = memchr(line, separator, (size_t)(end - line));
        if (!stop)
            stop = end;
        if (stop > line || separator == '\t')
            add_field(table, line, (size_t)(stop - line));
    }
    while (table->field_count > table->columns && !table->fields[table->field_count - 1].length)
        table->field_count--;
}

static char *next_line(TableReader *table, size_t *length) {
    char *line;
    while ((line = lines_next(table->lines, length))) {
        if (table->ours && lines_ended_abruptly(table->lines))
            lines_fail(table->lines, "the last line has no end, so the table looks cut short; if "
                                     "it is whole, add a newline");
        if ((unsigned char)*line > ' ' || line[strspn(line, " \t")])
            break;
    }
    return line;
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

static Kind take_header(TableReader *table, char *line, size_t length) {
    table->quoted = *line == '"'; // as R's write.table does
    split(table, line, length);
    for (size_t i = 0; i < table->field_count; i++) {
        Field name = trimmed(table->fields[i]);
        if (names_add(&table->header, name.text, name.length) != i)
            return KIND_UNKNOWN;
    }
    const char *names[3];
    for (size_t i = 0; i < 3; i++)
        names[i] = i < table->header.count ? names_text(&table->header, i) : "";
    return kind_of_header(names[0], names[1], names[2]);
}

// Takes the line as the header if it is one, and otherwise leaves it waiting as the first row.
static void take_first_row(TableReader *table, char *line, size_t length, Kind expected) {
    char *copy = copy_text(line);
    Kind kind = take_header(table, copy, length);
    free(copy);
    // In a list of words, "word processor" is an entry and not the header of some topics.
    if (expected == KIND_VOCABULARY && kind != expected && !strchr(line, '\t'))
        kind = KIND_UNKNOWN;
    // A cloud's rows begin with "word" too, but have a number where a header has a name.
    if (expected == KIND_CLOUD && table->kind == KIND_UNKNOWN && table->header.count > 2 &&
        parse_real(names_text(&table->header, 2), names_length(&table->header, 2), &(double){0}))
        kind = KIND_UNKNOWN;
    if (kind != KIND_UNKNOWN) {
        table->columns = table->header.count;
        if (table->kind == KIND_UNKNOWN)
            table->kind = kind;
        if (table->kind != kind)
            lines_fail(table->lines, "this is not the header of %s", kind_name(table->kind));
        return;
    }
    names_free(&table->header);
    table->quoted = false;
    table->columns = expected == KIND_VOCABULARY;
    split(table, line, length);
    table->row_is_waiting = true;
}

TableReader *table_open_any(Input *input, Kind expected) {
    input_require_content(input);
    if (input_starts_with(input, COUNTS_MAGIC))
        fail_wrong_kind(input_name(input), KIND_COUNTS, expected);
    TableReader *table = allocate(1, sizeof *table);
    table->ours = declared_kind(input) != KIND_UNKNOWN;
    table->lines = lines_open(input, NULL);
    size_t length;
    char *line;
    // A list of words has no header to end the comments, so there "#metoo" is a word already.
    while ((line = next_line(table, &length)) && *line == '#' &&
           (expected != KIND_VOCABULARY || line[1] == ' '))
        metadata_parse(&table->metadata, line + 1 + strspn(line + 1, " "));
    check_declaration(table);
    if (!line)
        fail("%s has no header and no rows; is it cut short?", lines_name(table->lines));
    take_first_row(table, line, length, expected);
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

bool table_next(TableReader *table) {
    if (table->row_is_waiting) {
        table->row_is_waiting = false;
        return true;
    }
    size_t length;
    char *line = next_line(table, &length);
    if (!line)
        return false;
    split(table, line, length);
    if (table->header.count && table->field_count != table->columns)
        lines_fail(table->lines, "the row has %zu field%s, where the header has %zu",
                   table->field_count, plural(table->field_count), table->columns);
    return true;
}

Field table_name(TableReader *table, size_t column) {
    Field field = table->fields[column];
    table->name.size = 0;
    utf8_add_composed(field.text, field.length, &table->name);
    Field name = {buffer_text(&table->name), table->name.size};
    if (table->header.count)
        name.length = unescape(name.text, name.length);
    if (!name.length)
        lines_fail(table->lines, "the name in column %zu is empty", column + 1);
    return name;
}

double table_real(const TableReader *table, size_t column) {
    Field field = trimmed(table->fields[column]);
    double value;
    if (!parse_real(field.text, field.length, &value))
        lines_fail(table->lines, "'%.60s' in column %zu is not a finite number", field.text,
                   column + 1);
    return value;
}

uint64_t table_count(const TableReader *table, size_t column) {
    Field field = trimmed(table->fields[column]);
    uint64_t value;
    if (!parse_count(field.text, field.length, &value))
        lines_fail(table->lines,
                   "'%.60s' in column %zu is not a count: a whole number from 0 to 2^53",
                   field.text, column + 1);
    return value;
}

void table_add_distinct(TableReader *table, size_t column, Names *names) {
    Field name = table_name(table, column);
    size_t before = names->count;
    if (names_add(names, name.text, name.length) < before)
        lines_fail(table->lines, "'%.60s' has a row already", name.text);
}

void table_shares(const TableReader *table, size_t first, size_t count, double *shares) {
    for (size_t i = 0; i < count; i++)
        if ((shares[i] = table_real(table, first + i)) < 0)
            lines_fail(table->lines, "%g in column %zu is negative", shares[i], first + i + 1);
}

void table_close(TableReader *table) {
    lines_close(table->lines);
    metadata_free(&table->metadata);
    names_free(&table->header);
    buffer_free(&table->name);
    free(table->fields);
    free(table);
}
