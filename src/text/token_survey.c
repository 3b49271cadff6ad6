#include "text/tokenizer_state.h"

// A byte of text adds at most one to any sum, and no chunk is near this long.
enum { MOST_UNCARRIED = 1 << 30 };

static inline void enter(Slot *slots, uint32_t slot, uint32_t document) {
    slots[slot].count++;
    slots[slot].documents += slots[slot].tally != document;
    slots[slot].tally = document;
}

static void survey_line(Tokenizer *tokenizer, Scanner line) {
    uint32_t edges[2 * NAMES_BATCH], tokens[NAMES_BATCH], document = ++tokenizer->document;
    for (size_t count; (count = next_meanings(tokenizer, &line, edges, tokens));) {
        Slot *slots = tokenizer->slots;
        for (size_t i = 0; i < count; i++) {
            if (!(tokens[i] & SEVERAL)) {
                enter(slots, tokens[i], document);
                continue;
            }
            const uint32_t *expansion = tokenizer->expansions + (tokens[i] ^ SEVERAL);
            for (size_t piece = 1; piece <= *expansion; piece++)
                enter(slots, expansion[piece], document);
        }
    }
}

// Moves the slots' sums, which have 32 bits, into the census.
static void carry_over(Tokenizer *tokenizer) {
    Tallies *census = &tokenizer->census;
    size_t used = FIRST_ENTRY + tokenizer->entries.count;
    RESERVE_ZEROED(census->words, census->capacity, used);
    for (size_t i = 0; i < smaller(used, tokenizer->slot_capacity); i++) {
        Slot *slot = &tokenizer->slots[i];
        census->words[i].count += slot->count;
        census->words[i].documents += slot->documents;
        *slot = (Slot){.meaning = slot->meaning};
    }
    census->documents += tokenizer->document;
    tokenizer->document = 0;
    tokenizer->uncarried = 0;
}

void tokenizer_survey(Tokenizer *tokenizer, const Buffer *chunk) {
    Scanner line;
    chunk = prepare_chunk(&tokenizer->cleaner, tokenizer->rules, chunk);
    for (size_t at = 0; at < chunk->size; at = line.end + 1)
        survey_line(tokenizer, line = line_at(tokenizer, chunk, at));
    if ((tokenizer->uncarried += chunk->size) > MOST_UNCARRIED)
        carry_over(tokenizer);
}

void tokenizer_end_survey(Tokenizer *tokenizer, Names *words, Tallies *tallies) {
    const Tallies *census = &tokenizer->census;
    carry_over(tokenizer);
    for (size_t slot = 0; slot < FIRST_ENTRY; slot++)
        tokenizer->dropped[slot] = census->words[slot].count;
    for (size_t i = 0; i < tokenizer->word_count; i++) {
        uint32_t entry = tokenizer->words[i],
                 word = names_add_from(words, &tokenizer->entries, entry);
        RESERVE_ZEROED(tallies->words, tallies->capacity, words->count + 1);
        WordTally own = census->words[FIRST_ENTRY + entry];
        tallies->words[word].count += own.count;
        tallies->words[word].documents += own.documents;
        tokenizer->kept += own.count;
    }
    tallies->documents += census->documents;
}
