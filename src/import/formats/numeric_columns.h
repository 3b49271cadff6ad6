// The columns of a delimited file, read as numbers. What a column is, and how the file spells its
// numbers, is known only at the end, so each keeps its first faults until then.
#ifndef TTS_IMPORT_FORMATS_NUMERIC_COLUMNS_H
#define TTS_IMPORT_FORMATS_NUMERIC_COLUMNS_H

#include "import/grid/grid.h"
#include "table/csv.h"
#include "table/field.h"

// A number as a spreadsheet or a person spells it: 12.0, 1e+06, 1,234, 1.234,0, 1 234, 12%.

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

// A table of ours that has lost its # lines is read like any other, but for the escapes in its
// names.

// For a table with tabs. Undoes the escapes if every backslash in the names is one of ours, and
// either the header is ours or some escape is one that no word would hold by chance.
void undo_own_escapes(Grid *grid, bool has_our_header);

typedef struct {
    size_t line;
    char *text; // NULL if there was none
    const char *objection;
} Fault;

typedef struct {
    size_t numbers, texts;
    unsigned signs;
    Fault fault;         // the first cell that cannot be a count
    Fault decimal_fault; // the first that cannot if doubtful marks turn out to be decimal
} Column;

static inline bool is_text_column(const Column *column) {
    return column->texts > column->numbers;
}

void note_odd_cell(Column *column, const Grid *grid, Field field, Cell cell, size_t line);

// The value for the grid. A doubtful one is negated, to be found again by settle_numbers.
static inline double take_cell(Column *column, const Grid *grid, Field field, size_t line) {
    if (field.length == 1 && *field.text == '0') { // as most cells are
        column->numbers++;
        return 0;
    }
    Cell cell = read_cell(field);
    column->numbers += cell.kind == CELL_NUMBER;
    column->signs |= cell.signs;
    if (cell.kind == CELL_NUMBER &&
        (cell.value == 0 || cell.signs & (SIGN_BARE_SMALL | SIGN_BARE_LARGE)))
        return cell.value;
    note_odd_cell(column, grid, field, cell, line);
    return cell.signs & SIGN_DOUBTFUL ? -cell.value : cell.value;
}

// Stops at the earliest fault in a column that is kept, and corrects the doubtful values.
// `names` may be empty, and `kept` NULL for all.
void settle_numbers(Grid *grid, const Column *columns, size_t count, const bool *kept,
                    const Names *names, char delimiter);

void columns_free(Column *columns, size_t count);

// Opens the records, with the dialect that the options give or the file shows.
CsvReader *open_delimited(Lines *lines, const ImportOptions *options);

#endif
