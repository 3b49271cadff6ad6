// Finds the header of one of our own tables, and its columns. They go by their names, since R,
// pandas and spreadsheets add an index, and people move columns and add their own.
#ifndef TTS_FORMAT_COLUMNS_H
#define TTS_FORMAT_COLUMNS_H

#include "format/kind.h"
#include "table/csv.h"

// If one of our headers comes next in `lines`, perhaps below a title, takes it and sets `kind`.
// Returns a reader that has it as its record, with the dialect that it shows; or NULL.
CsvReader *find_own_header(Lines *lines, Kind expected, Kind *kind);

// Fills `order`, which has room for `count`, with the positions of the kind's columns in the order
// of tts-formats(5), and returns how many they are. Says which other columns it leaves out.
// `written` is how many topics the table's own comments say that it has, or 0.
size_t arrange_columns(const Field *names, size_t count, Kind kind, size_t written,
                       const char *source, size_t *order);

#endif
