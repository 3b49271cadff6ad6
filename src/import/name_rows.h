#ifndef TTS_IMPORT_NAME_ROWS_H
#define TTS_IMPORT_NAME_ROWS_H

#include "stream/small_table.h"

// Leaves a list of names with a row for each: without its titles and its header, and cut into
// columns only if it has any. `expected` is how many names the matrix needs.
void find_name_rows(SmallTable *table, size_t expected);

#endif
