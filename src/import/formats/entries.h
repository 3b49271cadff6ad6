// The numbers on a line of the sparse formats, which white space separates.
#ifndef TTS_IMPORT_FORMATS_ENTRIES_H
#define TTS_IMPORT_FORMATS_ENTRIES_H

#include "import/grid/grid.h"
#include "io/lines.h"
#include "table/field.h"

// Whether a file of numbers was cut inside its last one. Such a file lacks its last line end, but
// so do some whole files; where all values are spelled to one pattern, the last one tells which.

// A value's tail is its decimal point and all that follows. {0} has seen no value.
typedef struct {
    size_t tail;  // the length of the first value's
    size_t alike; // how many values have a tail that long
    size_t last_tail;
} DecimalPattern;

// Values that are plain digits need not be noted, but for the last.
void note_decimals(DecimalPattern *spelling, Field value);

// For the last of `count` values, if it ends a line that has no line end. Stops if it is cut, says
// nothing if it is whole, and otherwise says that it cannot tell: as a warning if the format's
// writers rarely omit the line end.
void check_ending(const Lines *lines, const DecimalPattern *spelling, uint64_t count, bool is_rare);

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
double parse_value(const Lines *lines, const Grid *grid, Field field, DecimalPattern *spelling);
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

// For sniffing: how many fields a line has if all are numbers, or else 0. `pairs` counts those like
// 3:1, which may follow one number.
size_t count_numbers(char *line, size_t *pairs);

#endif
