#include "import/formats/entries.h"

#include <inttypes.h>

#include "base/number.h"
#include "base/path.h"

enum { TELLING_VALUES = 8 };

void note_decimals(DecimalPattern *spelling, Field value) {
    const char *point = memchr(value.text, '.', value.length);
    spelling->last_tail = point ? (size_t)(value.text + value.length - point) : 0;
    if (!spelling->alike)
        spelling->tail = spelling->last_tail;
    spelling->alike += spelling->last_tail == spelling->tail;
}

void check_ending(const Lines *lines, const DecimalPattern *spelling, uint64_t count,
                  bool is_rare) {
    if (spelling->tail && spelling->alike == count && count > 1)
        return;
    if (spelling->last_tail < spelling->tail && spelling->alike + 1 == count &&
        count > TELLING_VALUES)
        lines_fail(lines, "the last number is shorter than all the others and has no line end; "
                          "the file is cut short");
    // A gzip file that was cut on its way fails its own check, so it was packed as it is.
    (is_rare && !has_suffix(lines_name(lines), ".gz") ? warning : note)(
        "%s:%zu: the file ends in a number with no line end, so it may be cut short; if it is "
        "whole, add a newline",
        lines_name(lines), lines_number(lines));
}

char *next_entry_line(Lines *lines, char comment) {
    size_t length;
    for (char *line; (line = lines_next(lines, &length));) {
        while (is_gap(*line))
            line++;
        if (*line && *line != comment)
            return line;
    }
    return NULL;
}

static int shown(Field field) {
    return (int)smaller(field.length, 40);
}

size_t parse_size(const Lines *lines, Field field, const char *what, uint64_t limit) {
    double size;
    if (!parse_real(field.text, field.length, &size) || size < 0 ||
        (size <= (double)limit && size != (double)(uint64_t)size))
        lines_fail(lines, "'%.*s' stands where %s should", shown(field), field.text, what);
    if (size > (double)limit)
        lines_fail(lines, "%s is %.*s, past the limit of %" PRIu64, what, shown(field), field.text,
                   limit);
    return (size_t)size;
}

double parse_value(const Lines *lines, const Grid *grid, Field field, DecimalPattern *spelling) {
    double value;
    note_decimals(spelling, field);
    if (!field.length)
        lines_fail(lines, "a count is missing; is the file cut short?");
    if (!parse_real(field.text, field.length, &value))
        lines_fail(lines, "'%.*s' is not a finite number%s", shown(field), field.text,
                   ends_abruptly(lines, field.text + field.length) ? "; is the file cut short?"
                                                                   : "");
    const char *objection = objection_to(grid, value);
    if (objection && spelling->last_tail < spelling->tail &&
        ends_abruptly(lines, field.text + field.length))
        lines_fail(lines, "%.*s is no count and has no line end; the file is cut short",
                   shown(field), field.text);
    if (objection)
        lines_fail(lines, "%.*s %s", shown(field), field.text, objection);
    return value;
}

void require_line_end(const Lines *lines, char *at) {
    Field extra = next_field(&at);
    if (extra.length)
        lines_fail(lines, "'%.*s' is one field too many", shown(extra), extra.text);
}

// Plain digits, which nearly every field is. Otherwise it leaves `at` alone and returns 0.
static inline uint64_t take_digits(char **at) {
    char *start = *at + is_gap(**at), *end = start;
    uint64_t value = 0;
    while (*end >= '0' && *end <= '9')
        value = value * 10 + (uint64_t)(*end++ - '0');
    if (!value || end - start > 15 || (*end && !is_gap(*end)))
        return 0;
    *at = end;
    return value;
}

static inline uint32_t take_index(const Lines *lines, char **at, size_t size, const char *what) {
    uint64_t index = take_digits(at);
    if (!index)
        index = parse_size(lines, next_field(at), "an index", MOST_COUNT);
    if (index < 1 || index > size)
        lines_fail(lines, "%s %" PRIu64 " is outside the 1 to %zu that the header gives", what,
                   index, size);
    return (uint32_t)(index - 1);
}

void read_entries(Lines *lines, Grid *grid, EntryLayout layout) {
    uint64_t found = 0;
    DecimalPattern spelling = {0};
    for (char *at; (at = next_entry_line(lines, '%')); found++) {
        if (found == layout.count)
            lines_fail(lines,
                       "there are more entries than the %" PRIu64 " that the header promises",
                       layout.count);
        uint32_t first = take_index(lines, &at, grid->rows.count, "row"),
                 second = take_index(lines, &at, grid->columns.count, "column");
        bool is_last = found + 1 == layout.count;
        double value = !layout.has_values ? 1 : is_last ? 0 : (double)(int64_t)take_digits(&at);
        if (value == 0)
            value = parse_value(lines, grid, next_field(&at), &spelling);
        // An index that one more digit would put out of range is whole.
        if (is_last && ends_abruptly(lines, at) &&
            (layout.has_values || 10 * ((size_t)second + 1) <= grid->columns.count))
            check_ending(lines, &spelling, layout.count, true);
        if (*at)
            require_line_end(lines, at);
        grid_add(grid, first, second, value);
    }
    if (found < layout.count)
        lines_fail(lines,
                   "the file ends after %" PRIu64 " of the %" PRIu64
                   " entries that its header promises; is it cut short?",
                   found, layout.count);
}

size_t count_numbers(char *line, size_t *pairs) {
    size_t numbers = 0;
    *pairs = 0;
    for (Field field; (field = next_field(&line)).length;) {
        size_t digits = strspn(field.text, "0123456789");
        double value;
        if (digits && field.text[digits] == ':' && numbers == 1)
            ++*pairs;
        else if (parse_real(field.text, field.length, &value) && !*pairs)
            numbers++;
        else
            return 0;
    }
    return numbers;
}
