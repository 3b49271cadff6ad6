// Finds a column, or a sheet, by what the user calls it.
#ifndef TTS_STREAM_COLUMN_NAMES_H
#define TTS_STREAM_COLUMN_NAMES_H

#include "stream/field.h"

// The position of a column, given by name (in any case) or by number from 1; SIZE_MAX if the row
// has none such. Names count only if `is_header`.
size_t find_column(const Field *row, size_t count, const char *column, bool is_header);

// Appends the first fields with their numbers, for a message.
void list_columns(const Field *row, size_t count, Buffer *list);

#endif
