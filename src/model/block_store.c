#include "model/block_store.h"

#include "numeric/packed_integers.h"

// A packed block is its lengths, its starts, its words and its counts. Words and counts are each
// followed by zeros for the kernels to run into, and the whole is padded to eight bytes.
static size_t words_size(const StoredBlock *block) {
    return ((size_t)block->cells + BLOCK_PADDING) * block->word_width;
}

static size_t packed_size(const StoredBlock *block) {
    size_t index = block->documents * sizeof(uint64_t) + (block->documents + 1) * sizeof(uint32_t);
    return round_up(index + words_size(block) +
                        ((size_t)block->cells + BLOCK_PADDING) * block->count_width,
                    sizeof(uint64_t));
}

void block_store_add(BlockStore *store, const LooseBlock *loose) {
    size_t documents = loose->documents, cells = loose->starts[documents];
    RESERVE(store->blocks, store->capacity, store->count + 1);
    StoredBlock *block = &store->blocks[store->count++];
    *block = (StoredBlock){store->spool.size,
                           store->documents,
                           (uint32_t)documents,
                           (uint32_t)cells,
                           width_for_32(loose->words, cells),
                           width_for_64(loose->counts, cells)};
    char *at = buffer_room(&store->packed, packed_size(block));
    memset(at, 0, packed_size(block));
    at = narrow_64(at, sizeof(uint64_t), loose->lengths, documents);
    at = narrow_32(at, sizeof(uint32_t), loose->starts, documents + 1);
    narrow_32(at, block->word_width, loose->words, cells);
    narrow_64(at + words_size(block), block->count_width, loose->counts, cells);
    spool_append(&store->spool, store->packed.bytes, packed_size(block));
    store->documents += documents;
    store->cells += cells;
}

static void spool_zeros(Spool *spool, uint64_t size) {
    enum { STEP = 1 << 18 };
    char *zeros = allocate(STEP, 1);
    while (spool->size < size)
        spool_append(spool, zeros, smaller(STEP, size - spool->size));
    free(zeros);
}

// State has the first claim on memory: from a spool it is written as well as read.
void block_store_arrange(BlockStore *store, uint64_t budget, size_t state_width) {
    size_t row = state_width * sizeof(float);
    free(store->state);
    spool_free(&store->state_spool);
    store->state_width = state_width;
    store->state_resident = store->documents;
    for (size_t i = store->count; i > 0 && store->state_resident * row > budget; i--)
        store->state_resident = store->blocks[i - 1].first_document;
    spool_evict(&store->spool, budget - store->state_resident * row);
    store->state = allocate_aligned(store->state_resident, row);
    spool_zeros(&store->state_spool, (store->documents - store->state_resident) * row);
}

static uint64_t state_offset(const BlockStore *store, const StoredBlock *block) {
    return (block->first_document - store->state_resident) * store->state_width * sizeof(float);
}

static float *get_state(const BlockStore *store, const StoredBlock *block, BlockScratch *scratch) {
    size_t floats = block->documents * store->state_width;
    if (!floats)
        return NULL;
    if (block->first_document < store->state_resident)
        return store->state + block->first_document * store->state_width;
    RESERVE(scratch->state, scratch->state_capacity, floats);
    spool_read(&store->state_spool, state_offset(store, block), scratch->state,
               floats * sizeof(float));
    return scratch->state;
}

Block block_store_get(const BlockStore *store, size_t index, BlockScratch *scratch) {
    const StoredBlock *stored = &store->blocks[index];
    const uint64_t *lengths =
        spool_view(&store->spool, stored->offset, packed_size(stored), &scratch->window);
    const uint32_t *starts = (const uint32_t *)(lengths + stored->documents);
    const char *words = (const char *)(starts + stored->documents + 1);
    return (Block){stored->documents,
                   starts,
                   lengths,
                   get_state(store, stored, scratch),
                   index,
                   words,
                   words + words_size(stored),
                   stored->word_width,
                   stored->count_width,
                   &scratch->cells};
}

void block_store_put_back(const BlockStore *store, const Block *block) {
    const StoredBlock *stored = &store->blocks[block->index];
    if (block->state && stored->first_document >= store->state_resident)
        spool_write(&store->state_spool, state_offset(store, stored), block->state,
                    block->documents * store->state_width * sizeof(float));
}

void block_scratch_free(BlockScratch *scratch) {
    buffer_free(&scratch->window.bytes);
    free(scratch->cells.words);
    free(scratch->cells.counts);
    free(scratch->state);
}

void block_store_free(BlockStore *store) {
    free(store->blocks);
    free(store->state);
    buffer_free(&store->packed);
    spool_free(&store->spool);
    spool_free(&store->state_spool);
}
