// What the first record of a table says about the rest.
#ifndef TTS_IMPORT_FORMATS_TABLE_LAYOUT_H
#define TTS_IMPORT_FORMATS_TABLE_LAYOUT_H

#include "import/grid/grid.h"
#include "import/grid/options.h"
#include "table/csv.h"

// What the first records of a table are.

// Whether the current record is the header of that tool's format.
bool is_mothur_header(const CsvReader *csv);
bool is_biom_header(const CsvReader *csv);
bool is_featurecounts_header(const CsvReader *csv);

// Whether a column with this head would hold names, or an index that pandas or R added.
bool is_name_corner(Field head);
bool is_index_corner(Field head);

// Whether the current record names the columns. Stops where only the user can say.
bool is_header(const CsvReader *csv, const ImportOptions *options);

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
TableLayout find_table_layout(CsvReader *csv, Grid *grid, bool is_mothur);

// Moves from the header to the first row. False if there is none.
bool next_below_header(CsvReader *csv, const TableLayout *layout);

#endif
