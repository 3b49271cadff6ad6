// A count matrix as its file has it, in rows and columns, before it is known which are documents.
// Each format's reader fills one, and the checks and the other steps of an import then work on it.
#ifndef TTS_IMPORT_GRID_GRID_H
#define TTS_IMPORT_GRID_GRID_H

#include <math.h>

#include "import/grid/annotations.h"
#include "import/grid/options.h"
#include "io/output.h"
#include "model/sparse_matrix.h"

typedef struct {
    Names names; // empty if the file gives none
    size_t count;
    uint32_t *origins;       // each line's number in the file; NULL until one is left out
    Annotations annotations; // by those numbers
} Axis;

static inline size_t origin_of(const Axis *axis, size_t line) {
    return axis->origins ? axis->origins[line] : line;
}

// Frees all but the names.
void axis_forget_file(Axis *axis);

// Start from {path, options}, and give the cells' spool its budget.
typedef struct {
    const char *path;
    const ImportOptions *options;
    Axis rows, columns;
    SparseMatrix cells;
    int orientation;      // what the format says, or the usual guess
    bool format_says;     // whether it does
    bool has_taxa;        // its words may be ids, with lineages among their annotations
    char *part;           // which of the file's matrices this is, or NULL; the owner frees it
    unsigned first_index; // of rows and columns in the file, for naming words that have no name

    // A table is what people and spreadsheets add rows and columns to, so it gets every check. Its
    // reader adds the cells row by row, from left to right, and may leave fractions among them.
    bool is_table;
    // For a table, or NULL; the import frees both once the checks are done.
    uint32_t *column_blocks; // a number that rises wherever text stood between two columns
    size_t *row_lines;       // each row's line in the file

    Names matched_names;   // the values of --ignore and --take that have named something
    Names ignored_columns; // those that the reader has dealt with
} Grid;

static inline void grid_add(Grid *grid, uint32_t row, uint32_t column, double value) {
    if (value != 0)
        cells_add(&grid->cells, row, column, value);
}

// For a reader of binary numbers: adds cells of one row, or of one column, at the places `across`
// it, and stops at a value that can be no count. It may change both arrays.
void grid_add_line(Grid *grid, bool is_row, uint32_t line, uint32_t *across, double *values,
                   size_t count);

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

// Stops if a header claims far more rows than the cells bear out, before room is made for each.
void require_credible_documents(const Grid *grid);

// Keeps the cells whose row and column are kept, and numbers those afresh. Either may be NULL.
void grid_keep(Grid *grid, const bool *rows, const bool *columns);

// Gives the cells new rows and columns, and drops those that get NO_NAME. Either may be NULL.
void grid_renumber(Grid *grid, const uint32_t *rows, const uint32_t *columns);

// Writes what the file says of its documents, as a table keyed by their names. Where it says
// nothing, the table is only its header, "doc".
void write_document_annotations(Output *output, Axis *documents);

// Once the checks are done, drops the annotations that have turned out to be counts.
void drop_counted_annotations(Grid *grid);

// Names the axis by the texts, and frees them.
void name_axis(Axis *axis, Texts names, const Grid *grid);

#endif
