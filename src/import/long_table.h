// Tells a long table, with a row for each document and word, from a table of three columns.
#ifndef TTS_IMPORT_LONG_TABLE_H
#define TTS_IMPORT_LONG_TABLE_H

#include "stream/csv.h"

typedef enum { NOT_LONG, PERHAPS_LONG, SURELY_LONG } Longness;

// Reads the sample to its end. With `only_quoted`, each row must have a quoted field.
Longness longness_of(CsvReader *sample, bool only_quoted);

#endif
