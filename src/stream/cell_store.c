#include "stream/cell_store.h"

#include <string.h>

#include "base/cpu.h"
#include "base/memory.h"
#include "base/number.h"

typedef struct StoredBlock {
    PackedCells packed;
    char *bytes; // NULL if they lie in the spool
    uint64_t offset;
} StoredBlock;

static void seal(CellStore *store) {
    if (!store->open_count)
        return;
    RESERVE(store->blocks, store->block_capacity, store->block_count + 1);
    StoredBlock *block = &store->blocks[store->block_count++];
    store->open->count = store->open_count;
    store->open_count = 0;
    block->bytes = cell_block_pack(store->open, &block->packed);
    if (store->held + block->packed.size <= store->room) {
        store->held += block->packed.size;
        return;
    }
    block->offset = spool_append(&store->spool, block->bytes, block->packed.size);
    free(block->bytes);
    block->bytes = NULL;
}

void cells_make_room(CellStore *store) {
    if (!store->open)
        store->open = reallocate(NULL, 1, sizeof *store->open);
    seal(store);
}

VECTORISED void cells_add_line(CellStore *store, bool is_row, uint32_t line, const uint32_t *across,
                               const double *values, size_t count) {
    for (size_t done = 0, step; done < count; done += step) {
        if (store->open_count % BLOCK_CELLS == 0)
            cells_make_room(store);
        size_t at = store->open_count;
        step = smaller(count - done, BLOCK_CELLS - at);
        uint32_t *lines = store->open->places[!is_row] + at;
        for (size_t i = 0; i < step; i++)
            lines[i] = line;
        memcpy(store->open->places[is_row] + at, across + done, step * sizeof *across);
        memcpy(store->open->values + at, values + done, step * sizeof *values);
        store->open_count += step;
    }
    store->count += count;
}

bool cells_next(CellWalk *walk) {
    CellStore *store = walk->store;
    seal(store);
    if (walk->next_block == store->block_count)
        return false;
    const StoredBlock *block = &store->blocks[walk->next_block++];
    char spare[sizeof(CellBlock)];
    if (!block->bytes)
        spool_read(&store->spool, block->offset, spare, block->packed.size);
    cell_block_unpack(store->open, &block->packed, block->bytes ? block->bytes : spare);
    walk->count = block->packed.count;
    walk->rows = store->open->places[store->is_transposed];
    walk->columns = store->open->places[!store->is_transposed];
    walk->values = store->open->values;
    return true;
}

void cells_change(CellStore *store, CellChange *change, void *context) {
    CellStore changed = {store->room, .open = store->open, .is_transposed = store->is_transposed};
    for (CellWalk walk = {.store = store}; cells_next(&walk);) {
        StoredBlock *old = &store->blocks[walk.next_block - 1];
        free(old->bytes);
        old->bytes = NULL;
        change(&walk, context);
        changed.count += changed.open_count = walk.count;
        seal(&changed);
    }
    store->open = NULL;
    cells_free(store);
    *store = changed;
}

void cells_gather(CellStore *store, bool is_row, uint32_t line, double *sums) {
    seal(store);
    for (size_t b = 0; b < store->block_count; b++) {
        PlaceSpan span = store->blocks[b].packed.spans[is_row == store->is_transposed];
        CellWalk walk = {store, .next_block = b};
        if (line < span.least || line > span.most || !cells_next(&walk))
            continue;
        const uint32_t *lines = is_row ? walk.rows : walk.columns,
                       *across = is_row ? walk.columns : walk.rows;
        for (size_t i = 0; i < walk.count; i++)
            if (lines[i] == line)
                sums[across[i]] += walk.values[i];
    }
}

void cells_transpose(CellStore *store) {
    seal(store);
    store->is_transposed = !store->is_transposed;
}

bool cells_are_in_row_order(CellStore *store) {
    seal(store);
    for (size_t b = 0, reached = 0; b < store->block_count; b++) {
        PlaceSpan rows = store->blocks[b].packed.spans[store->is_transposed];
        if (!rows.rises || rows.least < reached)
            return false;
        reached = rows.most;
    }
    return true;
}

uint64_t cells_tokens(CellStore *store) {
    seal(store);
    uint64_t tokens = 0;
    for (size_t b = 0; b < store->block_count && tokens <= MOST_COUNT; b++)
        tokens += store->blocks[b].packed.tokens;
    return tokens;
}

void cells_free(CellStore *store) {
    for (size_t b = 0; b < store->block_count; b++)
        free(store->blocks[b].bytes);
    free(store->blocks);
    free(store->open);
    spool_free(&store->spool);
    *store = (CellStore){.room = store->room};
}
