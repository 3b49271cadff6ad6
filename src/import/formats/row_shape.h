// Tells what the rows of a delimited file are: a wide table of counts, a long one with a row for
// each document and word, mothur's, or text. It goes by the headers that tools write, and failing
// those by the cells.
#ifndef TTS_IMPORT_FORMATS_ROW_SHAPE_H
#define TTS_IMPORT_FORMATS_ROW_SHAPE_H

#include "import/formats/source.h"
#include "table/csv.h"

// Judges the first lines, and may say how it has judged them. It does so only once.
RowShape row_shape(Source *source);

// Whether the current record is the header of that tool's format.
bool is_mothur_header(const CsvReader *csv);
bool is_biom_header(const CsvReader *csv);
bool is_featurecounts_header(const CsvReader *csv);

typedef struct {
    size_t document, word, count;
} TripletColumns;

// Whether the current record is a header that names the three, in any order, perhaps after a
// column of row numbers. If not, they are taken in this order.
bool find_triplet_header(const CsvReader *csv, TripletColumns *columns);

#endif
