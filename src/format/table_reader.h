// Reads one of our own tables a row at a time: "# key: value" lines, a header row, and rows. The
// columns come in their usual order, whatever R, pandas or a spreadsheet did to the file.
#ifndef TTS_FORMAT_TABLE_READER_H
#define TTS_FORMAT_TABLE_READER_H

#include "io/file_type.h"
#include "model/stream_header.h"
#include "table/csv.h"
#include "table/small_table.h"

typedef struct {
    Lines *lines;
    StreamHeader comments;
    Kind kind;          // by its comments or else its header; KIND_UNKNOWN if neither tells
    Names column_names; // the columns' names; empty if the first row was no header
    Names topics;       // in a table of topics or weights, the names of the columns after the first
    size_t columns;     // that every row has
    Field *fields;      // of the current row
    size_t field_count;

    CsvReader *csv; // NULL where tabs or bare spaces are between the cells
    Field *cells;   // the current row as the file has it
    size_t cell_count, cell_capacity, width;
    size_t *order; // the cell of each field
    Field *moved;  // holds the fields; NULL if they are simply the first cells
    bool ours, quoted, row_is_waiting;
    Buffer name;
} TableReader;

// Takes the input over, and insists on a header of the kind wanted.
TableReader *table_open(Input *input, Kind wanted);

// Reads the comments, and the header if it is one of ours. If it is not, the rest is left in
// `lines`. With KIND_UNKNOWN no header is looked for. `encoding` may be NULL.
TableReader *table_open_head(Input *input, const char *encoding, Kind expected);

// Any kind of table, or rows with no header at all.
TableReader *table_open_any(Input *input, Kind expected);

// Stops with an error unless the table has a header of that kind.
void table_require_kind(const TableReader *table, Kind wanted);

// Has the rows give these topics, in this order, with an error unless the table has just those.
// Call it before the first row.
void table_follow_topics(TableReader *table, const Names *topics);

// Moves to the next row that is not blank, checks it, and fills `fields`. False after the last.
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

// Holds what is left after table_open_head, and closes the reader.
SmallTable table_read_whole(TableReader *table, const char *delimiters);

#endif
