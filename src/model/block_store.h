// Holds packed blocks and their state: in memory while a budget lasts, and beyond it in a spool.
#ifndef TTS_MODEL_BLOCK_STORE_H
#define TTS_MODEL_BLOCK_STORE_H

#include <stdbool.h>

#include "base/buffer.h"
#include "model/spool.h"
#include "numeric/block.h"

typedef struct {
    uint64_t offset; // in the spool
    uint64_t first_document;
    uint32_t documents, cells;
    uint8_t word_width, count_width;
} StoredBlock;

// {0} with a budget for its spool is empty.
typedef struct {
    Spool spool;
    Buffer packed; // the block that is being added
    StoredBlock *blocks;
    size_t count, capacity;
    uint64_t documents, cells;

    size_t state_width;      // floats a document
    uint64_t state_resident; // documents
    float *state;
    Spool state_spool;
} BlockStore;

// Room for one thread to unpack into. {0} is empty.
typedef struct {
    SpoolWindow window;
    Cells cells;
    float *state;
    size_t state_capacity;
} BlockScratch;

void block_store_add(BlockStore *store, const LooseBlock *loose);

// Gives each document `state_width` floats of zeroed state, in place of any that it had, and moves
// blocks to the spool until blocks and state together fit in `budget`.
void block_store_arrange(BlockStore *store, uint64_t budget, size_t state_width);

// Several threads may each hold a different block. Putting a block back saves its state.
Block block_store_get(const BlockStore *store, size_t index, BlockScratch *scratch);
void block_store_put_back(const BlockStore *store, const Block *block);

void block_scratch_free(BlockScratch *scratch);
void block_store_free(BlockStore *store);

#endif
