// A matrix as its file has it, in rows and columns, before it is known which are documents.
#ifndef TTS_IMPORT_GRID_H
#define TTS_IMPORT_GRID_H

#include <math.h>

#include "import/import_options.h"
#include "stream/count_matrix.h"
#include "stream/lines.h"

typedef struct {
    Names names; // empty if the file gives none
    size_t count;
} Axis;

// Start from {path, options}. A cell's `document` is its row here, its `word` its column, and it
// holds a `value`.
typedef struct {
    const char *path;
    const ImportOptions *options;
    Axis rows, columns;
    MatrixCell *cells;
    size_t cell_count, cell_capacity;
    int orientation;      // what the format says, or the usual guess
    bool format_says;     // whether it does
    unsigned first_index; // of rows and columns in the file, for naming words that have no name

    // A table is what people and spreadsheets add rows and columns to, so it gets every check. Its
    // reader adds the cells row by row, from left to right, and may leave fractions among them.
    bool is_table;
    // For a table, or NULL; grid_finish frees both.
    uint32_t *column_blocks; // a number that rises wherever text stood between two columns
    size_t *row_lines;       // each row's line in the file

    Names met;             // the values of --ignore and --take that have named something
    Names ignored_columns; // those that the reader has dealt with
} Grid;

static inline void grid_add(Grid *grid, uint32_t row, uint32_t column, double value) {
    if (value == 0)
        return;
    RESERVE(grid->cells, grid->cell_capacity, grid->cell_count + 1);
    grid->cells[grid->cell_count++] = (MatrixCell){row, column, .value = value};
}

static inline bool is_whole(double value) {
    return value == (double)(int64_t)value ||
           (value > 0.5 && fabs(value - round(value)) < 1e-9 * value);
}

// Whether --ignore or --take names a row or a column. `--take '*'` takes all, but names none.
bool is_ignored(Grid *grid, const char *name);
bool is_taken(Grid *grid, const char *name);
bool is_taken_by_name(Grid *grid, const char *name);

// Why a value cannot stand as a count, to follow it in a message; NULL if it can.
const char *objection_to(const Grid *grid, double value);

// Keeps the cells whose row and column are kept, and numbers those afresh. Either may be NULL.
void grid_keep(Grid *grid, const bool *rows, const bool *columns);

// The readers. Each takes `lines` over.
void read_table(Lines *lines, Grid *grid, bool is_mothur);
void read_triplets(Lines *lines, Grid *grid);
void read_matrix_market(Lines *lines, Grid *grid);
void read_uci(Lines *lines, Grid *grid);
void read_ldac(Lines *lines, Grid *grid);
void read_tenx(Grid *grid);

#endif
