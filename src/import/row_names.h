// Which column of a table names its rows. That is known only after the last row, so the columns
// that might are kept as they were spelled.
#ifndef TTS_IMPORT_ROW_NAMES_H
#define TTS_IMPORT_ROW_NAMES_H

#include "import/columns.h"
#include "import/table_layout.h"

// The first columns, or the one that the user chose; each field has its terminator. {0} is empty.
typedef struct {
    Buffer columns[NAME_CANDIDATES];
} RowNames;

void row_names_add(RowNames *names, const TableLayout *layout, const Field *row);

// Settles the layout's id column, names the grid's rows from it, and frees `names`.
void row_names_finish(RowNames *names, TableLayout *layout, const Column *columns, Grid *grid);

#endif
