#ifndef TTS_IMPORT_FORMATS_TABLE_H
#define TTS_IMPORT_FORMATS_TABLE_H

#include "import/formats/numeric_columns.h"
#include "import/formats/table_layout.h"

// What a plain table has besides counts: its columns that are left out describe its rows, and its
// rows that are left out describe its columns.

// Once the checks are done, drops the facts that have turned out to be counts.
void drop_counted_facts(Grid *grid);

#endif
