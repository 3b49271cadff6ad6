// Reads one value of a user's table: a number as a spreadsheet or a person spells it (12.0, 1e+06,
// 1,234, 1.234,0, 1 234, 12%), or a word for a missing one. column_type.h reads a whole column.
#ifndef TTS_TABLE_VALUES_H
#define TTS_TABLE_VALUES_H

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
    SIGN_DECIMAL = SIGN_DECIMAL_POINT | SIGN_DECIMAL_COMMA,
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

// Whether the text is a word for "unknown".
bool is_unknown(const char *text);

// Appends a number in a spelling that reads alike in any table.
void add_unambiguous_number(Buffer *text, double number);

#endif
