// Which delimiter and which quote a table has.
#ifndef TTS_STREAM_DIALECT_H
#define TTS_STREAM_DIALECT_H

#include "stream/lines.h"

#define USUAL_DELIMITERS "\t;,|"
enum { NO_QUOTE = '\n', NO_DELIMITER = '\n' };

// A delimiter or a quote of 0 is yet to be guessed. A space stands for any run of spaces.
typedef struct {
    char delimiter, quote;
    // Quotes count only around a field with no delimiter or line end in it, or where the record
    // would otherwise have the wrong number of fields.
    bool whole_quotes_only;
    size_t columns;     // that most records have
    bool last_is_empty; // in all of those records: a delimiter ends each
    size_t most_fields; // of a record, or 0 for no limit
} Dialect;

// From the values of --delimiter and --quote, which may be NULL.
Dialect dialect_from_options(const char *delimiter, const char *quote);

// Fills in what `given` leaves open, from the first lines: the choice under which most records
// have the same number of fields. Earlier `delimiters` win ties. Takes an Excel "sep=;" line.
Dialect guess_dialect(Lines *lines, Dialect given, const char *delimiters);

#endif
