// Records of CSV or TSV. libcsv reads the quoted fields; the rest, where a quote is only a
// character, are cut at the delimiter.
#ifndef TTS_TABLE_CSV_H
#define TTS_TABLE_CSV_H

#include "table/dialect.h"
#include "table/field.h"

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
