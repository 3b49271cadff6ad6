#include "text/tokenizer_state.h"

// The tallies of what is dropped rest at 1, so that they never look like a new word.
static void collect_dropped(Tokenizer *tokenizer) {
    for (size_t slot = 0; slot < FIRST_ENTRY; slot++) {
        tokenizer->dropped[slot] += tokenizer->slots[slot].tally - 1;
        tokenizer->slots[slot].tally = 1;
    }
}

// Lists each word at its first occurrence in the document, without a branch.
static inline size_t tally(Slot *slots, uint32_t slot, uint32_t *words, size_t cells) {
    words[cells] = slot - FIRST_ENTRY;
    return cells + (slots[slot].tally++ == 0);
}

static void count_meanings(Tokenizer *tokenizer, const uint32_t *meanings, size_t count,
                           Documents *block) {
    documents_reserve(block, 1, count);
    Slot *slots = tokenizer->slots;
    uint32_t *words = block->words;
    size_t cells = block->cells;
    for (size_t i = 0; i < count; i++) {
        if (!(meanings[i] & SEVERAL)) {
            cells = tally(slots, meanings[i], words, cells);
            continue;
        }
        const uint32_t *expansion = tokenizer->expansions + (meanings[i] ^ SEVERAL);
        block->cells = cells;
        documents_reserve(block, 1, count + *expansion);
        words = block->words;
        for (size_t piece = 1; piece <= *expansion; piece++)
            cells = tally(slots, expansion[piece], words, cells);
    }
    block->cells = cells;
}

static void end_document(Tokenizer *tokenizer, Documents *block, size_t first) {
    Slot *slots = tokenizer->slots + FIRST_ENTRY;
    uint64_t length = 0;
    for (size_t cell = first, end = block->cells; cell < end; cell++) {
        length += block->counts[cell] = slots[block->words[cell]].tally;
        slots[block->words[cell]].tally = 0;
    }
    documents_reserve(block, 1, 0);
    block->sizes[block->count] = (uint32_t)(block->cells - first);
    block->lengths[block->count++] = length;
    tokenizer->kept += length;
}

static void count_line(Tokenizer *tokenizer, Scanner line, Documents *block) {
    uint32_t edges[2 * NAMES_BATCH], tokens[NAMES_BATCH];
    size_t first = block->cells;
    for (size_t count; (count = next_meanings(tokenizer, &line, edges, tokens));)
        count_meanings(tokenizer, tokens, count, block);
    end_document(tokenizer, block, first);
}

void tokenize(Tokenizer *tokenizer, const Buffer *chunk, Documents *block) {
    Scanner line;
    chunk = prepare_chunk(&tokenizer->cleaner, tokenizer->rules, chunk);
    for (size_t at = 0; at < chunk->size; at = line.end + 1)
        count_line(tokenizer, line = line_at(tokenizer, chunk, at), block);
    collect_dropped(tokenizer);
}
