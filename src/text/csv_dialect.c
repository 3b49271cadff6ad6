#include "text/csv_documents.h"

// A table of texts is far narrower, and a line of millions of fields would take a gigabyte to cut.
enum { MOST_TEXT_FIELDS = 1 << 20 };

static bool is_asked_for(Field name, const TextOptions *options) {
    for (size_t i = 0; i < options->columns.count; i++)
        if (find_column(&name, 1, options->columns.items[i], true) == SIZE_MAX)
            return false;
    return true;
}

// R's write.table puts a row's name before it, in quotes or counting from 1, and none in the
// header.
static bool starts_with_row_name(const char *row, char delimiter) {
    if (*row != '"') // "1,000 men" and "1, or none" are texts
        return *row == '1' && row[1] == delimiter &&
               (delimiter == '\t' || !strchr(" 0123456789", row[2]));
    const char *end = row + 1 + strcspn(row + 1, "\"\n");
    return *end == '"' && end[1] == delimiter;
}

// Whether the header is the one column asked for, so that any delimiter below it is part of a text.
// A column asked for by number says less: there the delimiter must be followed by a space, as in
// prose.
static bool has_one_column(Lines *lines, Dialect dialect, const TextOptions *options) {
    size_t size;
    const char *first = lines_peek(lines, &size);
    size_t length = strcspn(first, "\n");
    if (options->delimiter || options->no_header || !options->columns.count || length + 1 >= size ||
        length > LONGEST_COLUMN_NAME || memchr(first, dialect.delimiter, length))
        return false;
    const char *second = first + length + 1;
    size_t quotes = length > 1 && *first == '"';
    char name[LONGEST_COLUMN_NAME + 1] = "";
    memcpy(name, first + quotes, length - 2 * quotes);
    if (!is_asked_for((Field){name, strlen(name)}, options) ||
        starts_with_row_name(second, dialect.delimiter))
        return false;
    const char *inside = strchr(second, dialect.delimiter);
    return strcmp(options->columns.items[0], "1") != 0 || !inside || inside[1] == ' ';
}

CsvReader *open_text_records(Lines *lines, const TextOptions *options) {
    Dialect given = dialect_from_options(options->delimiter, options->quote),
            dialect = guess_dialect(lines, given, USUAL_DELIMITERS);
    if (has_one_column(lines, dialect, options))
        dialect = (Dialect){NO_DELIMITER, dialect.quote, dialect.whole_quotes_only, .columns = 1};
    dialect.most_fields = MOST_TEXT_FIELDS;
    return csv_reader_open(lines, dialect);
}
