#include "text/tokenizer_state.h"

Tokenizer *tokenizer_new(const WordRules *rules) {
    Tokenizer *tokenizer = allocate(1, sizeof *tokenizer);
    *tokenizer = (Tokenizer){word_splitter_new(rules), .rules = rules, .level = cpu_level()};
    RESERVE_ZEROED(tokenizer->slots, tokenizer->slot_capacity, FIRST_ENTRY);
    for (size_t slot = 0; slot < FIRST_ENTRY; slot++)
        tokenizer->slots[slot].tally = 1;
    return tokenizer;
}

void tokenizer_free(Tokenizer *tokenizer) {
    word_splitter_free(tokenizer->splitter);
    prose_cleaner_free(&tokenizer->cleaner);
    names_free(&tokenizer->entries);
    free(tokenizer->slots);
    free(tokenizer->is_word);
    free(tokenizer->expansions);
    free(tokenizer->words);
    tallies_free(&tokenizer->census);
    free(tokenizer);
}

static void expand_by(Tokenizer *tokenizer, uint32_t slot) {
    RESERVE(tokenizer->expansions, tokenizer->expansion_capacity, tokenizer->expansion_size + 1);
    tokenizer->expansions[tokenizer->expansion_size++] = slot;
}

static uint32_t slot_of(Tokenizer *tokenizer, const char *word, size_t length) {
    uint32_t entry = tokenizer->token;
    if (length != names_length(&tokenizer->entries, entry) ||
        memcmp(word, names_text(&tokenizer->entries, entry), length) != 0)
        entry = names_add(&tokenizer->entries, word, length);
    RESERVE_ZEROED(tokenizer->slots, tokenizer->slot_capacity, FIRST_ENTRY + entry + 1);
    RESERVE_ZEROED(tokenizer->is_word, tokenizer->is_word_capacity, entry + 1);
    if (!tokenizer->is_word[entry]) {
        RESERVE(tokenizer->words, tokenizer->word_capacity, tokenizer->word_count + 1);
        tokenizer->words[tokenizer->word_count++] = entry;
        tokenizer->is_word[entry] = true;
    }
    return FIRST_ENTRY + entry;
}

static void take_piece(void *context, PieceKind kind, const char *word, size_t length) {
    static const uint32_t slots[] = {[PIECE_STOP_WORD] = STOP_SLOT,
                                     [PIECE_NUMBER] = NUMBER_SLOT,
                                     [PIECE_BREAK] = BREAK_SLOT,
                                     [SIGN_OF_PROSE] = PUNCTUATED_SLOT,
                                     [SIGN_OF_UNSEGMENTED] = UNSEGMENTED_SLOT};
    expand_by(context, kind == PIECE_WORD ? slot_of(context, word, length) : slots[kind]);
}

static uint32_t find_meaning(Tokenizer *tokenizer, uint32_t token) {
    size_t start = tokenizer->expansion_size;
    tokenizer->token = token;
    expand_by(tokenizer, 0);
    split_token(tokenizer->splitter, names_text(&tokenizer->entries, token),
                names_length(&tokenizer->entries, token), take_piece, tokenizer);
    uint32_t pieces = (uint32_t)(tokenizer->expansion_size - start - 1);
    tokenizer->expansions[start] = pieces;
    if (pieces == 1)
        tokenizer->expansion_size = start;
    uint32_t meaning = pieces == 1 ? tokenizer->expansions[start + 1] : SEVERAL | (uint32_t)start;
    tokenizer->slots[FIRST_ENTRY + token].meaning = meaning;
    return meaning;
}

// Replaces each token by its meaning.
static void interpret(Tokenizer *tokenizer, uint32_t *tokens, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint32_t meaning = tokenizer->slots[FIRST_ENTRY + tokens[i]].meaning;
        tokens[i] = __builtin_expect(meaning == NOT_YET_KNOWN, 0)
                        ? find_meaning(tokenizer, tokens[i])
                        : meaning;
    }
}

size_t next_meanings(Tokenizer *tokenizer, Scanner *line, uint32_t edges[2 * NAMES_BATCH],
                     uint32_t meanings[NAMES_BATCH]) {
    size_t count = scan_tokens(line, edges, NAMES_BATCH);
    if (count) {
        RESERVE_ZEROED(tokenizer->slots, tokenizer->slot_capacity,
                       FIRST_ENTRY + tokenizer->entries.count + count);
        names_add_batch(&tokenizer->entries, line->text, edges, count, meanings,
                        (NameRows){tokenizer->slots + FIRST_ENTRY, sizeof(Slot)});
        interpret(tokenizer, meanings, count);
    }
    return count;
}

const Names *tokenizer_entries(const Tokenizer *tokenizer) {
    return &tokenizer->entries;
}

const uint32_t *tokenizer_words(const Tokenizer *tokenizer, size_t *count) {
    *count = tokenizer->word_count;
    return tokenizer->words;
}

void tokenizer_add_tally(const Tokenizer *tokenizer, TokenTally *tally) {
    tally->kept += tokenizer->kept;
    tally->stop_words += tokenizer->dropped[STOP_SLOT];
    tally->numbers += tokenizer->dropped[NUMBER_SLOT];
    tally->addresses += tokenizer->cleaner.addresses;
    tally->punctuated += tokenizer->dropped[PUNCTUATED_SLOT];
    tally->unsegmented += tokenizer->dropped[UNSEGMENTED_SLOT];
}
