// What the readers of wide and long tables share: opening a delimited file, and reading its columns
// as numbers. What a column is, and how the file spells its numbers, is known only at the end, so
// each keeps its first faults until then.
#ifndef TTS_IMPORT_FORMATS_DELIMITED_H
#define TTS_IMPORT_FORMATS_DELIMITED_H

#include "import/grid/grid.h"
#include "table/csv.h"
#include "table/field.h"
#include "table/values.h"

// A table of ours that has lost its # lines is read like any other, but for the escapes in its
// names. This undoes the escapes if every backslash in the names is one of ours, and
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

// Whether the record has the table's `width`. It may have a note beside it, as in a spreadsheet:
// the header then had as many fields, `padded_width`, and no number follows the table's last
// column. The first note gets a message, which `has_told` remembers.
bool has_width(const CsvReader *csv, size_t width, size_t padded_width, bool *has_told);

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
