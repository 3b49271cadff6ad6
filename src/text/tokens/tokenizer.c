#include "text/tokens/tokenizer.h"

#include "base/cpu.h"

// One table holds both the tokens met and the words that they come to, since most are the same.
// Entry e has slot FIRST_ENTRY + e; the slots before count what is dropped.
enum {
    NOT_YET_KNOWN,
    STOP_SLOT,
    NUMBER_SLOT,
    BREAK_SLOT,
    PUNCTUATED_SLOT,
    UNSEGMENTED_SLOT,
    FIRST_ENTRY
};

// All that a token needs lies together, since in a large vocabulary each look is a cache miss.
typedef struct {
    uint32_t meaning; // as a token: the slot that it adds to
    uint32_t tally; // as a word: its count in the current document; in a census, its last document
    union {
        uint32_t place; // its number in the output, plus one; 0 if it has none
        struct {
            uint32_t count, documents; // in a census, since they were last carried over
        };
    };
} Slot;

struct Tokenizer {
    WordSplitter *splitter;
    const WordRules *rules;
    CpuLevel level;
    ProseCleaner cleaner;
    Names entries;
    Slot *slots;
    bool *is_word;
    uint32_t *expansions, *words;
    size_t slot_capacity, is_word_capacity, expansion_size, expansion_capacity, word_count,
        word_capacity;
    uint32_t token; // the entry whose meaning is being found
    uint64_t dropped[FIRST_ENTRY], kept;
    WordTotals census; // by slot
    uint32_t document; // in a census, from 1
    size_t uncarried;  // bytes of text that the slots have counted
};

// The inside of a tokenizer, for the files that make bags, a census or a sequence of its tokens.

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
    word_totals_free(&tokenizer->census);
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

// Marks the meaning of a token that is not exactly one piece. The rest is a position in
// `expansions`, where a length is followed by that many slots.
#define SEVERAL 0x80000000u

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

// Stores the edges and the meanings of the line's next tokens, and returns how many; 0 at its end.
static size_t next_meanings(Tokenizer *tokenizer, Scanner *line, uint32_t edges[2 * NAMES_BATCH],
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

static inline Scanner line_at(const Tokenizer *tokenizer, const Buffer *chunk, size_t at) {
    const char *end = memchr(chunk->bytes + at, '\n', chunk->size - at);
    return (Scanner){chunk->bytes, at, (size_t)(end - chunk->bytes), tokenizer->rules->prose,
                     tokenizer->level};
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

static void add_item(Sequence *sequence, uint32_t item) {
    RESERVE(sequence->items, sequence->capacity, sequence->count + 1);
    sequence->items[sequence->count++] = item;
}

static void add_slot(Tokenizer *tokenizer, uint32_t slot, Sequence *sequence) {
    bool is_word = slot >= FIRST_ENTRY;
    tokenizer->kept += is_word;
    tokenizer->dropped[is_word ? NOT_YET_KNOWN : slot] += !is_word;
    add_item(sequence, is_word ? slot - FIRST_ENTRY : SEQUENCE_BREAK);
}

// Whether what the scanner passed over between two tokens of prose is punctuation. A hyphen or an
// underscore alone is not, so that "health-care" is the same phrase as "health care".
static bool is_break(const char *gap, const char *end) {
    if (end - gap == 1 && (*gap == ' ' || *gap == '-' || *gap == '_'))
        return false;
    while (gap < end && (unsigned char)*gap <= ' ')
        gap++;
    return gap < end;
}

static void order_line(Tokenizer *tokenizer, Scanner line, Sequence *sequence) {
    uint32_t edges[2 * NAMES_BATCH], meanings[NAMES_BATCH];
    const char *gap = line.text + line.at;
    for (size_t count; (count = next_meanings(tokenizer, &line, edges, meanings));)
        for (size_t i = 0; i < count; gap = line.text + edges[2 * i++ + 1]) {
            if (line.prose && is_break(gap, line.text + edges[2 * i]))
                add_item(sequence, SEQUENCE_BREAK);
            if (!(meanings[i] & SEVERAL)) {
                add_slot(tokenizer, meanings[i], sequence);
                continue;
            }
            const uint32_t *expansion = tokenizer->expansions + (meanings[i] ^ SEVERAL);
            for (size_t piece = 1; piece <= *expansion; piece++)
                add_slot(tokenizer, expansion[piece], sequence);
        }
    add_item(sequence, DOCUMENT_END);
}

size_t tokenize_in_order(Tokenizer *tokenizer, const Buffer *chunk, Sequence *sequence) {
    Scanner line;
    size_t documents = 0;
    chunk = prepare_chunk(&tokenizer->cleaner, tokenizer->rules, chunk);
    sequence->count = 0;
    for (size_t at = 0; at < chunk->size; at = line.end + 1, documents++)
        order_line(tokenizer, line = line_at(tokenizer, chunk, at), sequence);
    return documents;
}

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
    WordTotals *census = &tokenizer->census;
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

void tokenizer_end_survey(Tokenizer *tokenizer, Names *words, WordTotals *totals) {
    const WordTotals *census = &tokenizer->census;
    carry_over(tokenizer);
    for (size_t slot = 0; slot < FIRST_ENTRY; slot++)
        tokenizer->dropped[slot] = census->words[slot].count;
    for (size_t i = 0; i < tokenizer->word_count; i++) {
        uint32_t entry = tokenizer->words[i],
                 word = names_add_from(words, &tokenizer->entries, entry);
        RESERVE_ZEROED(totals->words, totals->capacity, words->count + 1);
        WordTotal own = census->words[FIRST_ENTRY + entry];
        totals->words[word].count += own.count;
        totals->words[word].documents += own.documents;
        tokenizer->kept += own.count;
    }
    totals->documents += census->documents;
}
