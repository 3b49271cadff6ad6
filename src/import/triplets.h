// Rows of document, word and count.
#ifndef TTS_IMPORT_TRIPLETS_H
#define TTS_IMPORT_TRIPLETS_H

#include "stream/csv.h"

typedef struct {
    size_t document, word, count;
} TripletColumns;

// Whether the current record is a header that names the three, in any order, perhaps after a
// column of row numbers. If not, they are taken in this order.
bool find_triplet_header(const CsvReader *csv, TripletColumns *columns);

#endif
