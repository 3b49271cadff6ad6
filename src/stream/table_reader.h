// The one way to read a table: "# key: value" lines, a header row, and rows.
#ifndef TTS_STREAM_TABLE_READER_H
#define TTS_STREAM_TABLE_READER_H

#include "stream/field.h"
#include "stream/kind.h"
#include "stream/lines.h"
#include "stream/metadata.h"

typedef struct {
    Lines *lines;
    Metadata metadata;
    Kind kind;      // by its metadata or else its header; KIND_UNKNOWN if neither tells
    Names header;   // the columns' names; empty if the first row was no header
    size_t columns; // that every row must have
    Field *fields;  // of the current row
    size_t field_count, field_capacity;
    bool ours, quoted, row_is_waiting;
    Buffer name;
} TableReader;

// Takes the input over, and insists on a header of the kind wanted.
TableReader *table_open(Input *input, Kind wanted);

// For files that users write: any kind of table, or rows with no header at all.
TableReader *table_open_any(Input *input, Kind expected);

// Moves to the next row that is not blank. False after the last.
bool table_next(TableReader *table);

// A field of the current row, with an error if it is not what is asked for. The name is in normal
// form C and is valid until the next is asked for.
Field table_name(TableReader *table, size_t column);
double table_real(const TableReader *table, size_t column);
uint64_t table_count(const TableReader *table, size_t column);

// Adds the field to `names`, with an error if it is there already.
void table_add_distinct(TableReader *table, size_t column, Names *names);

// Reads `count` numbers, from column `first` on, that must not be negative.
void table_shares(const TableReader *table, size_t first, size_t count, double *shares);

void table_close(TableReader *table);

#endif
