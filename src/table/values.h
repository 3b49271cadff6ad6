// Reads the values in users' tables: a number as a spreadsheet or a person spells it (12.0, 1e+06,
// 1,234, 1.234,0, 1 234, 12%), and a whole column as numbers or as dates.
#ifndef TTS_TABLE_VALUES_H
#define TTS_TABLE_VALUES_H

#include <time.h>

#include "base/names.h"
#include "table/field.h"

typedef enum { CELL_BLANK, CELL_NUMBER, CELL_MISSING, CELL_TEXT } CellKind; // missing: NA, NaN, Inf

// What a spelling shows about the whole file's. A number such as 1,234 or 1.234 shows nothing by
// itself: it is read with the mark as grouping, and is a thousand times too large if it was not.
enum {
    SIGN_DECIMAL_POINT = 1,
    SIGN_DECIMAL_COMMA = 2,
    SIGN_DOUBTFUL_POINT = 4,
    SIGN_DOUBTFUL_COMMA = 8,
    SIGN_BARE_SMALL = 16, // a whole number from 1 to 999, with no mark
    SIGN_BARE_LARGE = 32, // 1000 or more, not grouped
    SIGN_DOUBTFUL = SIGN_DOUBTFUL_POINT | SIGN_DOUBTFUL_COMMA,
};

typedef struct {
    CellKind kind;
    unsigned signs;
    double value;
} Cell;

Cell read_marked_cell(Field field);

static inline Cell read_cell(Field field) {
    uint64_t value = 0;
    size_t at = 0;
    for (; at < field.length && at < 15 && field.text[at] >= '0' && field.text[at] <= '9'; at++)
        value = value * 10 + (uint64_t)(field.text[at] - '0');
    if (!at || at < field.length)
        return read_marked_cell(field);
    return (Cell){CELL_NUMBER,
                  value >= 1000 ? SIGN_BARE_LARGE
                  : value       ? SIGN_BARE_SMALL
                                : 0,
                  (double)(int64_t)value};
}

typedef enum {
    SCALE_NONE, // some value is neither a number nor a date
    SCALE_NUMBERS,
    SCALE_DATES,
    SCALE_AMBIGUOUS_DATES // the day could come before the month or after it
} Scale;

// `texts` are the distinct values of a column, all of which decide how each is read. Fills `values`
// with numbers, or with days since 1970; a word for "unknown" among them becomes NaN. With
// SCALE_NONE, the values that are no numbers are NaN. `delimiter` is that of the table.
Scale read_quantities(const Names *texts, char delimiter, double *values);

// Whether the text is a word for "unknown".
bool is_unknown(const char *text);

struct tm date_of_days(double days);
double days_of_date(struct tm date);
double years_of_days(double days); // 1970.0 is the start of that year

#endif
