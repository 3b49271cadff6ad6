// How a workbook spells what its cells hold: escapes in strings, and numbers that stand for dates.
#ifndef TTS_STREAM_CELL_FORMAT_H
#define TTS_STREAM_CELL_FORMAT_H

#include <stdbool.h>

#include "base/buffer.h"

// Appends `text`, with each _xHHHH_ as the UTF-16 unit that it stands for.
void add_cell_string(const char *text, Buffer *plain);

typedef struct {
    enum { SHOWS_NUMBER, SHOWS_DATE, SHOWS_TIME } shows;
    int digits; // that a whole number is padded to with zeros, as in 007
} CellFormat;

CellFormat built_in_format(unsigned long number);
CellFormat format_of_code(const char *code); // such as "yyyy-mm-dd" or "0.00"

// Appends a number as it stands, or as 2020-01-31, 2020-01-31 12:30:00 or 12:30:00.
void add_cell_number(const char *text, CellFormat format, bool counts_from_1904, Buffer *plain);

#endif
