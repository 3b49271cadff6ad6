// What the header of a table of counts says about its columns: how many there are, which names the
// rows, and which hold no counts.
#ifndef TTS_IMPORT_FORMATS_TABLE_LAYOUT_H
#define TTS_IMPORT_FORMATS_TABLE_LAYOUT_H

#include "import/formats/delimited.h"
#include "import/grid/grid.h"
#include "table/csv.h"

// How many of the first columns may turn out to name the rows.
enum { NAME_CANDIDATES = 3 };

typedef struct {
    size_t width;
    bool has_header, has_levels; // the second: the header has several rows
    size_t id_column;            // that names the rows; SIZE_MAX if none does
    bool id_is_given;            // by the user or by the format
    bool has_index_corner;
    bool id_is_open; // the first column may yet turn out to
    bool *kept;      // false for the columns known to hold no counts; the owner frees it
} TableLayout;

// The reader stands at the first record. Names the grid's columns, if there is a header, and sets
// its orientation, if the header tells.
TableLayout find_table_layout(CsvReader *csv, Grid *grid, bool of_mothur);

// Moves from the header to the first row. False if there is none.
bool next_below_header(CsvReader *csv, const TableLayout *layout);

// Which column names the rows is known only after the last row, so the columns that might are kept
// as they were spelled: the first ones, or the one that the user chose. {0} is empty.
typedef struct {
    Buffer columns[NAME_CANDIDATES]; // each field has its terminator
} RowNames;

void row_names_add(RowNames *names, const TableLayout *layout, const Field *row);

// Settles the layout's id column, names the grid's rows from it, and frees `names`.
void row_names_finish(RowNames *names, TableLayout *layout, const Column *columns, Grid *grid);

#endif
