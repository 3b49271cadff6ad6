#include "text/tokenizer.h"

#include "text/scan.h"

// What a token comes to is a slot in `tallies`. The first few slots count the words that are
// dropped, and are never cleared; word w has slot FIRST_WORD + w. A token that is not exactly one
// word has the flag SEVERAL and a position in `expansions`: a length, and then that many slots.
enum { UNKNOWN_SLOT, STOP_SLOT, NUMBER_SLOT, PUNCTUATED_SLOT, UNSEGMENTED_SLOT, FIRST_WORD };
#define SEVERAL 0x80000000u

struct Tokenizer {
    const Names *vocabulary;
    WordSplitter *splitter;
    bool prose;
    Names tokens, words;
    uint32_t *meanings, *expansions;
    uint64_t dropped[FIRST_WORD], kept;
    uint32_t *tallies; // in the current document
    size_t meaning_capacity, expansion_size, expansion_capacity, tally_capacity;
};

Tokenizer *tokenizer_new(const WordRules *rules, const Names *vocabulary) {
    Tokenizer *tokenizer = allocate(1, sizeof *tokenizer);
    *tokenizer = (Tokenizer){vocabulary, word_splitter_new(rules), .prose = rules->prose};
    RESERVE_ZEROED(tokenizer->tallies, tokenizer->tally_capacity,
                   FIRST_WORD + (vocabulary ? vocabulary->count : 0));
    for (size_t slot = 0; slot < FIRST_WORD; slot++)
        tokenizer->tallies[slot] = 1; // never new
    return tokenizer;
}

void tokenizer_free(Tokenizer *tokenizer) {
    word_splitter_free(tokenizer->splitter);
    names_free(&tokenizer->tokens);
    names_free(&tokenizer->words);
    free(tokenizer->meanings);
    free(tokenizer->expansions);
    free(tokenizer->tallies);
    free(tokenizer);
}

static void expand_by(Tokenizer *tokenizer, uint32_t slot) {
    RESERVE(tokenizer->expansions, tokenizer->expansion_capacity, tokenizer->expansion_size + 1);
    tokenizer->expansions[tokenizer->expansion_size++] = slot;
}

static uint32_t slot_of(Tokenizer *tokenizer, const char *word, size_t length) {
    if (tokenizer->vocabulary) {
        uint32_t number = names_find(tokenizer->vocabulary, word, length);
        return number == NO_NAME ? UNKNOWN_SLOT : FIRST_WORD + number;
    }
    uint32_t slot = FIRST_WORD + names_add(&tokenizer->words, word, length);
    RESERVE_ZEROED(tokenizer->tallies, tokenizer->tally_capacity, slot + 1);
    return slot;
}

static void take_piece(void *context, PieceKind kind, const char *word, size_t length) {
    static const uint32_t slots[] = {[PIECE_STOP_WORD] = STOP_SLOT,
                                     [PIECE_NUMBER] = NUMBER_SLOT,
                                     [SIGN_OF_PROSE] = PUNCTUATED_SLOT,
                                     [SIGN_OF_UNSEGMENTED] = UNSEGMENTED_SLOT};
    expand_by(context, kind == PIECE_WORD ? slot_of(context, word, length) : slots[kind]);
}

static uint32_t meaning_of(Tokenizer *tokenizer, size_t token) {
    size_t start = tokenizer->expansion_size;
    expand_by(tokenizer, 0);
    split_token(tokenizer->splitter, names_text(&tokenizer->tokens, token),
                names_length(&tokenizer->tokens, token), take_piece, tokenizer);
    size_t pieces = tokenizer->expansion_size - start - 1;
    tokenizer->expansions[start] = (uint32_t)pieces;
    if (pieces != 1)
        return SEVERAL | (uint32_t)start;
    tokenizer->expansion_size = start;
    return tokenizer->expansions[start + 1];
}

// Lists each word at its first occurrence in the document, without a branch.
static inline size_t tally(uint32_t *tallies, uint32_t slot, uint32_t *words, size_t cells) {
    words[cells] = slot - FIRST_WORD;
    return cells + (tallies[slot]++ == 0);
}

static void count_tokens(Tokenizer *tokenizer, const uint32_t *tokens, size_t count,
                         Documents *block) {
    documents_reserve(block, 1, count);
    uint32_t *tallies = tokenizer->tallies, *words = block->words;
    const uint32_t *meanings = tokenizer->meanings;
    size_t cells = block->cells;
    for (size_t i = 0; i < count; i++) {
        uint32_t meaning = meanings[tokens[i]];
        if (!(meaning & SEVERAL)) {
            cells = tally(tallies, meaning, words, cells);
            continue;
        }
        const uint32_t *expansion = tokenizer->expansions + (meaning ^ SEVERAL);
        block->cells = cells;
        documents_reserve(block, 1, count + *expansion);
        words = block->words;
        for (size_t piece = 1; piece <= *expansion; piece++)
            cells = tally(tallies, expansion[piece], words, cells);
    }
    block->cells = cells;
}

static void end_document(Tokenizer *tokenizer, Documents *block, size_t first) {
    uint32_t *tallies = tokenizer->tallies + FIRST_WORD;
    uint64_t length = 0;
    for (size_t cell = first, end = block->cells; cell < end; cell++) {
        length += block->counts[cell] = tallies[block->words[cell]];
        tallies[block->words[cell]] = 0;
    }
    documents_reserve(block, 1, 0);
    block->sizes[block->count] = (uint32_t)(block->cells - first);
    block->lengths[block->count++] = length;
    tokenizer->kept += length;
}

static void count_line(Tokenizer *tokenizer, Scanner line, Documents *block) {
    uint32_t edges[2 * NAMES_BATCH], tokens[NAMES_BATCH];
    size_t first = block->cells;
    for (size_t count; (count = scan_tokens(&line, edges, NAMES_BATCH));) {
        size_t known = tokenizer->tokens.count;
        names_add_batch(&tokenizer->tokens, line.text, edges, count, tokens);
        RESERVE(tokenizer->meanings, tokenizer->meaning_capacity, tokenizer->tokens.count);
        for (; known < tokenizer->tokens.count; known++)
            tokenizer->meanings[known] = meaning_of(tokenizer, known);
        count_tokens(tokenizer, tokens, count, block);
    }
    end_document(tokenizer, block, first);
}

void tokenize(Tokenizer *tokenizer, const Buffer *chunk, Documents *block) {
    for (size_t at = 0, end; at < chunk->size; at = end + 1) {
        end = (size_t)((const char *)memchr(chunk->bytes + at, '\n', chunk->size - at) -
                       chunk->bytes);
        count_line(tokenizer, (Scanner){chunk->bytes, at, end, tokenizer->prose}, block);
    }
    for (size_t slot = 0; slot < FIRST_WORD; slot++) {
        tokenizer->dropped[slot] += tokenizer->tallies[slot] - 1;
        tokenizer->tallies[slot] = 1;
    }
}

const Names *tokenizer_words(const Tokenizer *tokenizer) {
    return &tokenizer->words;
}

void tokenizer_add_tally(const Tokenizer *tokenizer, TokenTally *tally) {
    tally->kept += tokenizer->kept;
    tally->unknown += tokenizer->dropped[UNKNOWN_SLOT];
    tally->stop_words += tokenizer->dropped[STOP_SLOT];
    tally->numbers += tokenizer->dropped[NUMBER_SLOT];
    tally->punctuated += tokenizer->dropped[PUNCTUATED_SLOT];
    tally->unsegmented += tokenizer->dropped[UNSEGMENTED_SLOT];
}
