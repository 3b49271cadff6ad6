// A block is some consecutive documents, as the kernels see them. Each document is a run of cells,
// and a cell is a word with its count. The cells are stored in as few bytes as they need.
#ifndef TTS_NUMERIC_BLOCK_H
#define TTS_NUMERIC_BLOCK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Kernels may read this many entries past the last cell; the words there are valid.
enum { BLOCK_PADDING = 64 };

typedef struct {
    uint32_t *words;
    float *counts; // exact to 2^24, and to seven digits beyond
    size_t capacity;
} Cells;

typedef struct {
    size_t documents;
    const uint32_t *starts;  // documents + 1 positions among the cells
    const uint64_t *lengths; // before any thresholding
    float *state;            // the visitor's own numbers for each document, kept between visits
    size_t index;            // of the block, among those of this process

    // The cells as they are stored, and room to widen them in.
    const void *packed_words, *packed_counts;
    unsigned word_width, count_width;
    Cells *spare;
} Block;

// The cells at full width, valid for the rest of the visit.
Cells block_cells(const Block *block);

// The next block mostly lies right after this one. A visitor that calls this for each document
// finds that block in the cache when its turn comes. GCC drops a call that only prefetches, unless
// it is inlined at once.
static inline __attribute__((always_inline)) void block_prefetch_next(const Block *block,
                                                                      size_t document) {
    size_t cells = block->starts[block->documents], bytes = block->word_width + block->count_width;
    uintptr_t next = (uintptr_t)block->packed_counts + cells * block->count_width;
    for (size_t at = block->starts[document] * bytes; at < block->starts[document + 1] * bytes;
         at += 64)
        __builtin_prefetch((const void *)(next + at), 0, 2); // NOLINT(performance-no-int-to-ptr)
}

// A block being filled, not yet packed. {0} is empty.
enum { BLOCK_DOCUMENTS = 1 << 10, BLOCK_CELLS = 1 << 13 };
typedef struct {
    size_t documents, capacity;
    uint32_t starts[BLOCK_DOCUMENTS + 1], *words;
    uint64_t lengths[BLOCK_DOCUMENTS], *counts;
} UnpackedBlock;

void unpacked_block_add(UnpackedBlock *loose, const uint32_t *words, const uint64_t *counts,
                        size_t size, uint64_t length);
bool unpacked_block_is_full(const UnpackedBlock *loose);
void unpacked_block_free(UnpackedBlock *loose);

#endif
