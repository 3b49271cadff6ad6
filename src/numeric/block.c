#include "numeric/block.h"

#include <string.h>

#include "base/memory.h"
#include "numeric/packed_integers.h"

Cells block_cells(const Block *block) {
    Cells *cells = block->spare;
    size_t count = block->starts[block->documents] + BLOCK_PADDING;
    if (count > cells->capacity) {
        cells->words = grow(cells->words, &cells->capacity, count, sizeof *cells->words);
        cells->counts = reallocate(cells->counts, cells->capacity, sizeof *cells->counts);
    }
    widen_32(cells->words, count, block->packed_words, block->word_width);
    widen_to_float(cells->counts, count, block->packed_counts, block->count_width);
    return *cells;
}

void unpacked_block_add(UnpackedBlock *loose, const uint32_t *words, const uint64_t *counts,
                        size_t size, uint64_t length) {
    size_t first = loose->starts[loose->documents];
    if (first + size >= loose->capacity) {
        loose->words = grow(loose->words, &loose->capacity, first + size + 1, sizeof *words);
        loose->counts = reallocate(loose->counts, loose->capacity, sizeof *counts);
    }
    memcpy(loose->words + first, words, size * sizeof *words);
    memcpy(loose->counts + first, counts, size * sizeof *counts);
    loose->lengths[loose->documents] = length;
    loose->starts[++loose->documents] = (uint32_t)(first + size);
}

bool unpacked_block_is_full(const UnpackedBlock *loose) {
    return loose->documents == BLOCK_DOCUMENTS || loose->starts[loose->documents] >= BLOCK_CELLS;
}

void unpacked_block_free(UnpackedBlock *loose) {
    free(loose->words);
    free(loose->counts);
}
