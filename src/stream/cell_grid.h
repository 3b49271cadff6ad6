// Collects scattered cells, and gives them back as CSV whose rows all have one width. Columns that
// are empty to the left and the right of all cells are left out, as are empty rows below them.
#ifndef TTS_STREAM_CELL_GRID_H
#define TTS_STREAM_CELL_GRID_H

#include "stream/bytes.h"

typedef struct CellGrid CellGrid;

// `origin` is the file that the cells are unpacked from.
CellGrid *cell_grid_new(Origin *origin);

// Cells come row by row, and from left to right. Both numbers count from 0.
void cell_grid_add(CellGrid *grid, uint32_t row, uint32_t column, const char *text, size_t length);

// Takes the grid over. Returns NULL if it has no cells.
Input *cell_grid_as_csv(CellGrid *grid, const char *name);

#endif
