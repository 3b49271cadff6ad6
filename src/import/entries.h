// The numbers on a line of the sparse formats, which white space separates.
#ifndef TTS_IMPORT_ENTRIES_H
#define TTS_IMPORT_ENTRIES_H

#include "import/ending.h"
#include "import/grid.h"
#include "stream/field.h"

static inline bool is_gap(char byte) {
    return byte == ' ' || byte == '\t';
}

// The next field, of length 0 at the end of the line.
static inline Field next_field(char **at) {
    char *start = *at;
    while (is_gap(*start))
        start++;
    char *end = start;
    while (*end && !is_gap(*end))
        end++;
    *at = end;
    return (Field){start, (size_t)(end - start)};
}

// The next line that is not blank and does not begin with `comment`, or NULL.
char *next_entry_line(Lines *lines, char comment);

// Each stops with an error that gives the line if the field is not what it should be.
size_t parse_size(const Lines *lines, Field field, const char *what, uint64_t limit);
double parse_value(const Lines *lines, const Grid *grid, Field field, Spelling *spelling);
void require_line_end(const Lines *lines, char *at);

// Whether a field of the current line runs up to the end of a file that lacks its last line end.
static inline bool ends_abruptly(const Lines *lines, const char *field_end) {
    return !*field_end && lines_ended_abruptly(lines);
}

typedef struct {
    uint64_t count;
    bool has_values;
} EntryLayout;

// Reads lines of "ROW COLUMN VALUE", from 1, to the end; there must be as many as promised.
void read_entries(Lines *lines, Grid *grid, EntryLayout layout);

#endif
