// Which of a table's columns hold numbers, once all its rows are read.
#ifndef TTS_IMPORT_TABLE_COLUMNS_H
#define TTS_IMPORT_TABLE_COLUMNS_H

#include "import/columns.h"
#include "import/table_layout.h"

// Leaves the grid with those columns alone, and stops at a cell in them that is no count.
void settle_columns(Grid *grid, TableLayout *layout, Column *columns, char delimiter);

#endif
