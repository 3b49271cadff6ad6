// In plain TSV a quote is only a character, but pandas and spreadsheets quote the rare field that
// holds a tab or a line end. The first lines of a file cannot tell which it is, so each record
// does.
#ifndef TTS_STREAM_LATE_QUOTES_H
#define TTS_STREAM_LATE_QUOTES_H

#include "stream/dialect.h"

// Whether the record that begins with `line` has the table's number of fields if quotes are
// heeded, while its lines do not if they are ignored. It looks at what follows in `lines`, so
// `line` must be a copy.
bool record_needs_quotes(const char *line, size_t length, Lines *lines, Dialect dialect);

#endif
