#include "model/word_totals.h"

void word_totals_add(WordTotals *totals, const Documents *block, size_t word_count) {
    RESERVE_ZEROED(totals->words, totals->capacity, word_count);
    WordTotal *words = totals->words;
    uint64_t tokens = 0;
    for (size_t cell = 0, cells = block->cells; cell < cells; cell++) {
        uint64_t count = block->counts[cell];
        WordTotal *word = &words[block->words[cell]];
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a cell has a word
        *word = (WordTotal){word->count + count, word->documents + 1};
        tokens += count;
    }
    for (size_t i = 0; i < block->count; i++)
        totals->empty_documents += block->sizes[i] == 0;
    totals->documents += block->count;
    totals->cells += block->cells;
    totals->tokens += tokens;
}

void word_totals_free(WordTotals *totals) {
    free(totals->words);
    *totals = (WordTotals){0};
}
