#include "text/tokenizer_state.h"

#include "base/cpu.h"

// Marks a cell that has its entry, because the word had no number in the output yet.
#define UNPLACED 0x80000000u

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
    uint32_t *words = block->words;
    uint64_t *counts = block->counts;
    for (size_t cell = first, end = block->cells; cell < end; cell++) {
        Slot *slot = &slots[words[cell]];
        length += counts[cell] = slot->tally;
        slot->tally = 0;
        words[cell] = slot->place ? slot->place - 1 : words[cell] | UNPLACED;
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

void tokenizer_place(Tokenizer *tokenizer, uint32_t entry, uint32_t number) {
    tokenizer->slots[FIRST_ENTRY + entry].place = number + 1;
}

VECTORISED static bool any_unplaced(const uint32_t *words, size_t count) {
    uint32_t bits = 0;
    for (size_t i = 0; i < count; i++)
        bits |= words[i];
    return bits & UNPLACED;
}

// Once the common words are met, few cells are unplaced, so most stretches need only a glance.
void tokenizer_renumber(const Tokenizer *tokenizer, Documents *block) {
    enum { STRETCH = 64 };
    const Slot *slots = tokenizer->slots + FIRST_ENTRY;
    bool drops = false;
    for (size_t start = 0; start < block->cells; start += STRETCH) {
        uint32_t *words = block->words + start;
        size_t count = smaller(STRETCH, block->cells - start), found = 0;
        uint8_t unplaced[STRETCH];
        if (!any_unplaced(words, count))
            continue;
        for (size_t i = 0; i < count; i++) {
            unplaced[found] = (uint8_t)i;
            found += words[i] >= UNPLACED;
        }
        for (size_t i = 0; i < found; i++) {
            uint32_t *word = &words[unplaced[i]];
            *word = slots[*word ^ UNPLACED].place - 1;
            drops |= *word == NO_NAME;
        }
    }
    if (drops)
        documents_drop_marked(block);
}
