// A table that a user made: labels, metadata, a list of words or of names. It is held whole, since
// it takes all of a column to tell what the column is.
#ifndef TTS_TABLE_SMALL_TABLE_H
#define TTS_TABLE_SMALL_TABLE_H

#include "io/lines.h"
#include "table/field.h"

typedef struct {
    char *path;
    size_t rows, width; // without a header that was taken; and the fields that most rows have
    Field *header;      // `width` names, or NULL until it is taken
    char delimiter;     // NO_DELIMITER for one column
    // The delimiter is beyond doubt: a tab, or vouched for by quotes, a header or the file's name.
    // Otherwise it may be part of the names, as in k__Bacteria;p__Firmicutes.
    bool is_certain;
    bool is_exported; // the quotes or the file's name show that a program wrote it as a table
    bool is_escaped;  // it is one of our own

    Buffer source, text; // the file's lines, and the terminated cells
    Field *cells;
    size_t *starts; // of each row in `cells`, and one more
    size_t first_row, cell_count, cell_capacity, start_capacity;
    bool has_more_headers;
} SmallTable;

// Takes the input over. The delimiter is one of `delimiters`, or none. Blank lines are rows only in
// a table of one column.
SmallTable small_table_read(Input *input, const char *encoding, const char *delimiters);

// The same for the lines that are left below the comments, which stay the caller's.
SmallTable small_table_of_lines(Lines *lines, bool is_escaped, const char *delimiters);

// Holds rows that another reader has cut. `next_row` gives `width` cells, or NULL after the last.
SmallTable small_table_of_rows(const char *path, size_t width,
                               const Field *(*next_row)(void *reader), void *reader);
void small_table_free(SmallTable *table);

// Reads the table again as one column, of whole lines.
void small_table_unsplit(SmallTable *table);

// A cell in normal form C, trimmed and terminated. One that a short row lacks is empty.
Field small_table_cell(const SmallTable *table, size_t row, size_t column);
size_t small_table_row_width(const SmallTable *table, size_t row);

// The same cell, to be changed. The row must have it.
static inline Field *small_table_cell_at(SmallTable *table, size_t row, size_t column) {
    return &table->cells[table->starts[table->first_row + row] + column];
}

// Whether a cell is a whole number, which then fills `number`.
bool small_table_count(const SmallTable *table, size_t row, size_t column, uint64_t *number);

// Skips the titles and comments above a table of several columns.
void small_table_skip_titles(SmallTable *table);

// Whether the first row looks like a header: by R's and pandas' corner, by a usual name, or by
// standing above a column of numbers.
bool small_table_seems_headed(const SmallTable *table);

// Makes the first row the header.
void small_table_take_header(SmallTable *table);

// Whether every cell of a column, from row `first` on, is a number, and there is one.
bool small_table_is_numeric(const SmallTable *table, size_t column, size_t first);

// Whether a column is the row numbers that R and pandas write under an empty name.
bool small_table_is_index(const SmallTable *table, size_t column);

// Whether no value comes twice in a column. Missing values are not counted.
bool small_table_is_distinct(const SmallTable *table, size_t column);

#endif
