// What a plain table has besides counts: its columns that are left out describe its rows, and its
// rows that are left out describe its columns.
#ifndef TTS_IMPORT_TABLE_FACTS_H
#define TTS_IMPORT_TABLE_FACTS_H

#include "import/columns.h"
#include "import/table_layout.h"

// Which columns are counts is known only at the end, so this keeps the text of all that may not
// be: those near either end, and any other from its first text on.
typedef struct {
    size_t width; // 0 if no one will ask for the rows' facts
    size_t rows_kept;
} TableFacts;

TableFacts table_facts_open(Grid *grid, const TableLayout *layout);

// For the grid's last row.
void keep_row_facts(const TableFacts *facts, Grid *grid, const TableLayout *layout,
                    const Column *columns, const Field *row);

// For a row that is left out.
void keep_column_facts(TableFacts *facts, Grid *grid, size_t width, Field name, const Field *row);

// Once the rows have their names, and before any column is left out.
void drop_name_facts(Grid *grid, const TableLayout *layout);

// Once the checks are done, drops the facts that have turned out to be counts.
void drop_counted_facts(Grid *grid);

#endif
