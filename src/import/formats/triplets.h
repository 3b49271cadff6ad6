// Rows of document, word and count.
#ifndef TTS_IMPORT_FORMATS_TRIPLETS_H
#define TTS_IMPORT_FORMATS_TRIPLETS_H

#include "table/csv.h"

// Tells a long table, with a row for each document and word, from a table of three columns.

typedef enum { NOT_LONG, PERHAPS_LONG, SURELY_LONG } Longness;

// Reads the sample to its end. With `only_quoted`, each row must have a quoted field.
Longness longness_of(CsvReader *sample, bool only_quoted);

typedef struct {
    size_t document, word, count;
} TripletColumns;

// Whether the current record is a header that names the three, in any order, perhaps after a
// column of row numbers. If not, they are taken in this order.
bool find_triplet_header(const CsvReader *csv, TripletColumns *columns);

#endif
