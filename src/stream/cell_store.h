// The cells of a sparse matrix in their order of arrival, packed in blocks. The blocks that do not
// fit in memory go to a spool, which changes nothing but the speed.
#ifndef TTS_STREAM_CELL_STORE_H
#define TTS_STREAM_CELL_STORE_H

#include "base/spool.h"
#include "stream/cell_block.h"

// {0} is empty, and keeps every block in the spool until `room` is set.
typedef struct {
    uint64_t room; // how many bytes of blocks may stay in memory
    size_t count;

    CellBlock *open; // the newest cells; during a walk, the block that is being looked at
    size_t open_count;
    struct StoredBlock *blocks;
    size_t block_count, block_capacity;
    uint64_t held;
    Spool spool;
    bool is_transposed; // since the blocks were packed; no cell may be added then
} CellStore;

void cells_make_room(CellStore *store); // for cells_add

static inline void cells_add(CellStore *store, uint32_t row, uint32_t column, double value) {
    if (store->open_count % BLOCK_CELLS == 0)
        cells_make_room(store);
    size_t at = store->open_count++;
    store->open->places[0][at] = row;
    store->open->places[1][at] = column;
    store->open->values[at] = value;
    store->count++;
}

// Adds cells that all lie in one row, or in one column, at the places `across` it.
void cells_add_line(CellStore *store, bool is_row, uint32_t line, const uint32_t *across,
                    const double *values, size_t count);

// One block after another. A store has one walk at a time, which may stop early:
//   for (CellWalk walk = {.store = store}; cells_next(&walk);)
typedef struct {
    CellStore *store;
    size_t next_block, count;
    uint32_t *rows, *columns;
    double *values;
} CellWalk;

bool cells_next(CellWalk *walk);

// Has `change` alter each block in place. It may lower the block's count.
typedef void CellChange(CellWalk *block, void *context);
void cells_change(CellStore *store, CellChange *change, void *context);

// Adds the values of one row, or one column, to `sums`, which has a place for each line across it.
void cells_gather(CellStore *store, bool is_row, uint32_t line, double *sums);

void cells_transpose(CellStore *store);
bool cells_are_in_row_order(CellStore *store);

// The sum of the values, each rounded, or else something past MOST_COUNT.
uint64_t cells_tokens(CellStore *store);

void cells_free(CellStore *store);

#endif
