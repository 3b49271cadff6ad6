#include "stream/table_header.h"

#include "base/number.h"

enum { LONGEST_HEADER = 1 << 20, MOST_TITLES = 4 };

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

CsvReader *find_own_header(Lines *lines, Kind expected, Kind *kind) {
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
