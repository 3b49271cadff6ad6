// Records of CSV or TSV. libcsv reads the quoted fields; the rest, where a quote is only a
// character, are cut at the delimiter.
#ifndef TTS_TABLE_CSV_H
#define TTS_TABLE_CSV_H

#include "io/lines.h"
#include "table/field.h"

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

typedef struct {
    Lines *lines;
    Dialect dialect;
    Field *fields; // terminated, and valid until the next record
    size_t count, capacity;
    size_t line; // where the record starts
    Buffer text, held_line;
    size_t *quoted, quoted_count, quoted_capacity; // the positions of the fields in quotes
    struct csv_parser *parser;
    bool in_quotes;
    bool lenient; // for looking at a sample: a fault in the quotes is only the end
    bool broken;
} CsvReader;

// Takes the lines over.
CsvReader *csv_reader_open(Lines *lines, Dialect dialect);
void csv_reader_close(CsvReader *csv);

// Moves to the next record that is not blank. False after the last.
bool csv_next(CsvReader *csv);

// The same, but stops at blank records too.
bool csv_next_or_blank(CsvReader *csv);

// A lenient reader of a copy of the records that come next, which are left to be read.
CsvReader *csv_look_ahead(const CsvReader *csv);

bool csv_is_quoted(const CsvReader *csv, size_t column);

// How many fields there are up to the last that is not blank.
size_t csv_used_fields(const CsvReader *csv);

// As find_column, in the current record.
size_t csv_find_column(const CsvReader *csv, const char *column, bool is_header);

// As fail, after "FILE:LINE: ".
_Noreturn void csv_fail(const CsvReader *csv, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
