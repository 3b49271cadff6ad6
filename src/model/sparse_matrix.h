// The cells of a sparse matrix in their order of arrival, packed in blocks. The blocks that do not
// fit in memory go to a spool, which changes nothing but the speed.
#ifndef TTS_MODEL_SPARSE_MATRIX_H
#define TTS_MODEL_SPARSE_MATRIX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "model/spool.h"

enum { CELLS_A_BLOCK = 8192 };

typedef struct {
    size_t count;
    uint32_t places[2][CELLS_A_BLOCK]; // each cell's row, and its column
    double values[CELLS_A_BLOCK];
} CellBlock;

// The count that a value stands for. It must not be negative.
static inline uint64_t rounded_count(double value) {
    return (uint64_t)(int64_t)(value < 0x1p52 ? value + 0.5 : value);
}

// {0} is empty. Set the budget of its spool before the first cell.
typedef struct {
    Spool spool;
    size_t count;

    CellBlock *open; // the newest cells; during a walk, the block that is being looked at
    size_t open_count;
    struct StoredCells *blocks;
    size_t block_count, block_capacity;
    SpoolWindow window;
    bool is_transposed; // since the blocks were packed; no cell may be added then
} SparseMatrix;

void cells_make_room(SparseMatrix *matrix); // for cells_add

static inline void cells_add(SparseMatrix *matrix, uint32_t row, uint32_t column, double value) {
    if (matrix->open_count % CELLS_A_BLOCK == 0)
        cells_make_room(matrix);
    size_t at = matrix->open_count++;
    matrix->open->places[0][at] = row;
    matrix->open->places[1][at] = column;
    matrix->open->values[at] = value;
    matrix->count++;
}

// Adds cells that all lie in one row, or in one column, at the places `across` it.
void cells_add_line(SparseMatrix *matrix, bool is_row, uint32_t line, const uint32_t *across,
                    const double *values, size_t count);

// One block after another. A store has one walk at a time, which may stop early:
//   for (CellWalk walk = {.matrix = store}; cells_next(&walk);)
typedef struct {
    SparseMatrix *matrix;
    size_t next_block, count;
    uint32_t *rows, *columns;
    double *values;
} CellWalk;

bool cells_next(CellWalk *walk);

// Has `change` alter each block in place. It may lower the block's count.
typedef void CellChange(CellWalk *block, void *context);
void cells_change(SparseMatrix *matrix, CellChange *change, void *context);

// Adds the values of one row, or one column, to `sums`, which has a place for each line across it.
void cells_gather(SparseMatrix *matrix, bool is_row, uint32_t line, double *sums);

void cells_transpose(SparseMatrix *matrix);

// The sum of the values, each rounded, or else something past MOST_COUNT.
uint64_t cells_tokens(SparseMatrix *matrix);

void cells_free(SparseMatrix *matrix);

// Hands out the cells of a store row by row, each row's in their order of arrival. Cells that came
// in another order are sorted a range of rows at a time, in at most twice as much memory as the
// store may use.

typedef struct CellOrder CellOrder;

// The store is borrowed, and may have no other walk until this is closed.
CellOrder *cell_order_open(SparseMatrix *matrix, size_t rows);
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
