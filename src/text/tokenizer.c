#include "text/tokenizer.h"

#include "text/scan.h"

// One table holds both the tokens met and the words that they come to, since most are the same.
// Entry e has slot FIRST_ENTRY + e; the slots before count what is dropped.
enum { NOT_YET_KNOWN, STOP_SLOT, NUMBER_SLOT, PUNCTUATED_SLOT, UNSEGMENTED_SLOT, FIRST_ENTRY };

// Marks the meaning of a token that is not exactly one piece. The rest is a position in
// `expansions`, where a length is followed by that many slots.
#define SEVERAL 0x80000000u

typedef struct {
    uint32_t meaning; // as a token: the slot that it adds to
    uint32_t tally; // as a word: its count in the current document; in a census, its last document
} Slot;

struct Tokenizer {
    WordSplitter *splitter;
    bool prose;
    Names entries;
    Slot *slots;
    bool *is_word;
    uint32_t *expansions, *words;
    size_t slot_capacity, is_word_capacity, expansion_size, expansion_capacity, word_count,
        word_capacity;
    uint32_t token; // the entry whose meaning is being found
    uint64_t dropped[FIRST_ENTRY], kept;
    Tallies census;    // by slot
    uint32_t document; // in a census, from 1
};

// The tallies of what is dropped rest at 1, so that they never look like a new word.
static void collect_dropped(Tokenizer *tokenizer) {
    for (size_t slot = 0; slot < FIRST_ENTRY; slot++) {
        tokenizer->dropped[slot] += tokenizer->slots[slot].tally - 1;
        tokenizer->slots[slot].tally = 1;
    }
}

Tokenizer *tokenizer_new(const WordRules *rules) {
    Tokenizer *tokenizer = allocate(1, sizeof *tokenizer);
    *tokenizer = (Tokenizer){word_splitter_new(rules), .prose = rules->prose};
    RESERVE_ZEROED(tokenizer->slots, tokenizer->slot_capacity, FIRST_ENTRY);
    for (size_t slot = 0; slot < FIRST_ENTRY; slot++)
        tokenizer->slots[slot].tally = 1;
    return tokenizer;
}

void tokenizer_free(Tokenizer *tokenizer) {
    word_splitter_free(tokenizer->splitter);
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

// Replaces each token by its meaning.
static void interpret(Tokenizer *tokenizer, uint32_t *tokens, size_t count) {
    RESERVE_ZEROED(tokenizer->slots, tokenizer->slot_capacity,
                   FIRST_ENTRY + tokenizer->entries.count);
    for (size_t i = 0; i < count; i++) {
        uint32_t meaning = tokenizer->slots[FIRST_ENTRY + tokens[i]].meaning;
        tokens[i] = __builtin_expect(meaning == NOT_YET_KNOWN, 0)
                        ? find_meaning(tokenizer, tokens[i])
                        : meaning;
    }
}

static void count_line(Tokenizer *tokenizer, Scanner line, Documents *block) {
    uint32_t edges[2 * NAMES_BATCH], tokens[NAMES_BATCH];
    size_t first = block->cells;
    for (size_t count; (count = scan_tokens(&line, edges, NAMES_BATCH));) {
        names_add_batch(&tokenizer->entries, line.text, edges, count, tokens);
        interpret(tokenizer, tokens, count);
        count_meanings(tokenizer, tokens, count, block);
    }
    end_document(tokenizer, block, first);
}

static inline void enter(Slot *slots, WordTally *words, uint32_t slot, uint32_t document) {
    words[slot].count++;
    words[slot].documents += slots[slot].tally != document;
    slots[slot].tally = document;
}

static void survey_line(Tokenizer *tokenizer, Scanner line) {
    uint32_t edges[2 * NAMES_BATCH], tokens[NAMES_BATCH], document = ++tokenizer->document;
    Tallies *census = &tokenizer->census;
    for (size_t count; (count = scan_tokens(&line, edges, NAMES_BATCH));) {
        names_add_batch(&tokenizer->entries, line.text, edges, count, tokens);
        interpret(tokenizer, tokens, count);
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

static Scanner line_at(const Tokenizer *tokenizer, const Buffer *chunk, size_t at) {
    const char *end = memchr(chunk->bytes + at, '\n', chunk->size - at);
    return (Scanner){chunk->bytes, at, (size_t)(end - chunk->bytes), tokenizer->prose};
}

void tokenize(Tokenizer *tokenizer, const Buffer *chunk, Documents *block) {
    Scanner line;
    for (size_t at = 0; at < chunk->size; at = line.end + 1)
        count_line(tokenizer, line = line_at(tokenizer, chunk, at), block);
    collect_dropped(tokenizer);
}

void tokenizer_survey(Tokenizer *tokenizer, const Buffer *chunk) {
    Scanner line;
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
    tally->punctuated += tokenizer->dropped[PUNCTUATED_SLOT];
    tally->unsegmented += tokenizer->dropped[UNSEGMENTED_SLOT];
}
