// A matrix as its file has it, in rows and columns, before it is known which are documents.
#ifndef TTS_IMPORT_GRID_H
#define TTS_IMPORT_GRID_H

#include "import/import.h"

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
} Grid;

static inline void grid_add(Grid *grid, uint32_t row, uint32_t column, double value) {
    if (value == 0)
        return;
    RESERVE(grid->cells, grid->cell_capacity, grid->cell_count + 1);
    grid->cells[grid->cell_count++] = (MatrixCell){row, column, .value = value};
}

// Why a value cannot stand as a count, to follow it in a message; NULL if it can.
const char *objection_to(const Grid *grid, double value);

// Keeps the cells whose row and column are kept, and numbers those afresh. Either may be NULL.
void grid_keep(Grid *grid, const bool *rows, const bool *columns);

// Turns the grid into documents and words, and empties it.
void grid_finish(Grid *grid, CountMatrix *matrix);

// The readers. Each takes `lines` over.
void read_table(Lines *lines, Grid *grid, bool is_mothur);
void read_triplets(Lines *lines, Grid *grid);
void read_matrix_market(Lines *lines, Grid *grid);
void read_uci(Lines *lines, Grid *grid);
void read_ldac(Lines *lines, Grid *grid);
void read_tenx(Grid *grid);

// The matrix of the 10x files that `path` is the folder of or the matrix of, or NULL. The caller
// frees it.
char *find_tenx_matrix(const char *path);

#endif
