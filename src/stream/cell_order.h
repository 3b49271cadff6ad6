// Hands out the cells of a store row by row, each row's in their order of arrival. Cells that came
// in another order are sorted a range of rows at a time, in at most twice as much memory as the
// store may use.
#ifndef TTS_STREAM_CELL_ORDER_H
#define TTS_STREAM_CELL_ORDER_H

#include "stream/cell_store.h"

typedef struct CellOrder CellOrder;

// The store is borrowed, and may have no other walk until this is closed.
CellOrder *cell_order_open(CellStore *store, size_t rows);
void cell_order_close(CellOrder *order);

typedef struct {
    size_t count;
    const uint32_t *columns;
    const double *values;
} RowPiece;

// The next of a row's cells, valid until the next call; none when the row has no more. Rows must be
// asked for in rising order, each to its end.
RowPiece cell_order_next(CellOrder *order, uint32_t row);

#endif
