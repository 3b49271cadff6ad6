// Guesses which delimiter and which quote a table has.
#ifndef TTS_TABLE_DIALECT_H
#define TTS_TABLE_DIALECT_H

#include "io/lines.h"

#define USUAL_DELIMITERS "\t;,|"
enum { NO_QUOTE = '\n', NO_DELIMITER = '\n' };

// A delimiter or a quote of 0 is yet to be guessed. A space stands for any run of spaces.
typedef struct {
    char delimiter, quote;
    // Quotes count only around a field with no delimiter or line end in it, or where the record
    // would otherwise have the wrong number of fields.
    bool whole_quotes_only;
    size_t columns;        // that most records have
    size_t filled_columns; // the same, less the blank ones at their end; 0 if it is not known
    bool last_is_empty;    // in all of those records: a delimiter ends each
    size_t most_fields;    // of a record, or 0 for no limit
} Dialect;

// From the values of --delimiter and --quote, which may be NULL.
Dialect dialect_from_options(const char *delimiter, const char *quote);

// Fills in what `given` leaves open, from the first lines: the choice under which most records
// have the same number of fields. Earlier `delimiters` win ties. Takes an Excel "sep=;" line.
Dialect guess_dialect(Lines *lines, Dialect given, const char *delimiters);

// In plain TSV a quote is only a character, but pandas and spreadsheets quote the rare field that
// holds a tab or a line end. The first lines of a file cannot tell which it is, so each record
// does.

// Whether the record that begins with `line` has the table's number of fields if quotes are
// heeded, while its lines do not if they are ignored. It looks at what follows in `lines`, so
// `line` must be a copy.
bool record_needs_quotes(const char *line, size_t length, Lines *lines, Dialect dialect);

#endif
