// The cells of a workbook's sheet: how they spell strings, numbers and dates, and how they are
// gathered into the rows of a CSV file.
#ifndef TTS_TABLE_XLSX_CELLS_H
#define TTS_TABLE_XLSX_CELLS_H

#include <stdbool.h>

#include "base/buffer.h"
#include "io/bytes.h"

// Collects scattered cells, and gives them back as CSV whose rows all have one width. Columns that
// are empty to the left and the right of all cells are left out, as are empty rows below them.

typedef struct CellGrid CellGrid;

// `origin` is the file that the cells are unpacked from.
CellGrid *cell_grid_new(Origin *origin);

// Cells come row by row, and from left to right. Both numbers count from 0.
void cell_grid_add(CellGrid *grid, uint32_t row, uint32_t column, const char *text, size_t length);

// Takes the grid over. Returns NULL if it has no cells.
Input *cell_grid_as_csv(CellGrid *grid, const char *name);

// Appends `text`, with each _xHHHH_ as the UTF-16 unit that it stands for.
void add_cell_string(const char *text, Buffer *plain);

typedef struct {
    enum { SHOWS_NUMBER, SHOWS_ID, SHOWS_DATE, SHOWS_TIME, SHOWS_DURATION } shows;
    char id_pattern[44]; // as in 007 or S-007, with a mark for each digit
} CellFormat;

CellFormat built_in_format(unsigned long number);
CellFormat format_of_code(const char *code); // such as "yyyy-mm-dd" or "0.00"

// Appends a number as a person would type it, or as 2020-01-31, 2020-01-31 12:30:00 or 12:30:00.
void add_cell_number(const char *text, const CellFormat *format, bool counts_from_1904,
                     Buffer *plain);

#endif
