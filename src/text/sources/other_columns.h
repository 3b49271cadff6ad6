// What the inputs say of each document besides its text, gathered into one table of metadata: the
// other columns of its row, and the input that it came from. A column may first show in the last
// row, so the rows wait in a spool until all are in.
#ifndef TTS_TEXT_SOURCES_OTHER_COLUMNS_H
#define TTS_TEXT_SOURCES_OTHER_COLUMNS_H

#include "io/output.h"
#include "table/field.h"

typedef struct OtherColumns OtherColumns;

// Unless it `keeps_all`, the table leaves out the text, and any columns that would make it huge.
OtherColumns *other_columns_new(bool keeps_all);
void other_columns_free(OtherColumns *table);
bool keeps_all_columns(const OtherColumns *table);

// The rows that follow are from this input. If there are several, they make a last column.
void other_columns_begin_source(OtherColumns *table, const char *path);
void other_columns_set_delimiter(OtherColumns *table, char delimiter); // of that input

// The number of the column of this name, which may be new. NO_NAME if there are too many. Unless
// the name `is_given` by the input, the column is shown only if it has a value.
uint32_t other_column_named(OtherColumns *table, Field name, bool is_given);

// A row is any cells, in any order, and then its end. `document` is NULL if it goes by its number.
void other_columns_put(OtherColumns *table, uint32_t column, Field cell);
void other_columns_end_row(OtherColumns *table, const char *document);

// With no column to tell of, it writes only the header "doc".
void other_columns_write(OtherColumns *table, Output *output);

#endif
