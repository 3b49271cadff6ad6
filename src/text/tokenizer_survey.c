#include "text/tokenizer_state.h"

static inline void enter(Slot *slots, WordTally *words, uint32_t slot, uint32_t document) {
    words[slot].count++;
    words[slot].documents += slots[slot].tally != document;
    slots[slot].tally = document;
}

static void survey_line(Tokenizer *tokenizer, Scanner line) {
    uint32_t edges[2 * NAMES_BATCH], tokens[NAMES_BATCH], document = ++tokenizer->document;
    Tallies *census = &tokenizer->census;
    for (size_t count; (count = next_meanings(tokenizer, &line, edges, tokens));) {
        RESERVE_ZEROED(census->words, census->capacity, FIRST_ENTRY + tokenizer->entries.count);
        Slot *slots = tokenizer->slots;
        WordTally *words = census->words;
        for (size_t i = 0; i < count; i++) {
            if (!(tokens[i] & SEVERAL)) {
                enter(slots, words, tokens[i], document);
                continue;
            }
            const uint32_t *expansion = tokenizer->expansions + (tokens[i] ^ SEVERAL);
            for (size_t piece = 1; piece <= *expansion; piece++)
                enter(slots, words, expansion[piece], document);
        }
    }
    census->documents++;
    if (document < UINT32_MAX)
        return;
    for (size_t slot = 0; slot < tokenizer->slot_capacity; slot++)
        tokenizer->slots[slot].tally = 0;
    tokenizer->document = 0;
}

void tokenizer_survey(Tokenizer *tokenizer, const Buffer *chunk) {
    Scanner line;
    chunk = prepare_chunk(&tokenizer->cleaner, tokenizer->rules, chunk);
    for (size_t at = 0; at < chunk->size; at = line.end + 1)
        survey_line(tokenizer, line = line_at(tokenizer, chunk, at));
}

void tokenizer_end_survey(Tokenizer *tokenizer, Names *words, Tallies *tallies) {
    const Tallies *census = &tokenizer->census;
    for (size_t slot = 0; census->words && slot < FIRST_ENTRY; slot++)
        tokenizer->dropped[slot] = census->words[slot].count;
    for (size_t i = 0; census->words && i < tokenizer->word_count; i++) {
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
