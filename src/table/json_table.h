// A JSON file as a table: a row for each record, and a column for each key, or a.b for a nested
// one.
#ifndef TTS_TABLE_JSON_TABLE_H
#define TTS_TABLE_JSON_TABLE_H

#include "table/small_table.h"

// Takes the input over, which is in UTF-8. The result has its header.
//
// The whole table may be one object, as pandas writes it: of rows under their names, or of columns.
// Its keys are those of rows if one is among `row_names`.
SmallTable json_table_read(Input *input, const Names *row_names);

#endif
