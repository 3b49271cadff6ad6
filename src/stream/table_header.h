// What the header of one of our tables says. Columns go by their names, since R, pandas and
// spreadsheets add an index, and people move columns and add their own.
#ifndef TTS_STREAM_TABLE_HEADER_H
#define TTS_STREAM_TABLE_HEADER_H

#include "stream/field.h"
#include "stream/kind.h"

// What a table with these names is. `expected` settles a header of topics alone.
Kind kind_of_header(const Field *names, size_t count, Kind expected);

// Fills `order`, which has room for `count`, with the positions of the kind's columns in the order
// of tts-formats(5), and returns how many they are. Says which other columns it leaves out.
size_t arrange_columns(const Field *names, size_t count, Kind kind, const char *source,
                       size_t *order);

// Whether this is what R or pandas calls a column of row numbers.
bool is_index_name(Field name);

#endif
