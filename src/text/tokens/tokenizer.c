#include "text/tokens/tokenizer.h"

#include "base/cpu.h"
#include "text/tokens/prose.h"
#include "text/tokens/scan.h"

// One set of entries holds both the tokens met and the words that they give, since most are the
// same. Entry e has slot FIRST_ENTRY + e. The slots before those count the pieces that are no
// words.
enum {
    NOT_YET_KNOWN,
    STOP_SLOT,
    NUMBER_SLOT,
    BREAK_SLOT,
    PUNCTUATED_SLOT,
    UNSEGMENTED_SLOT,
    FIRST_ENTRY
};

// A token's target is the slot that it adds to. If the token is not exactly one piece, its target
// is this bit and a position in `expansions`, where a length is followed by that many slots.
#define SEVERAL 0x80000000u

// All that a token needs lies together, since in a large vocabulary each look is a cache miss.
typedef struct {
    uint32_t target; // of the entry as a token; the rest is of the entry as a word
    uint32_t tally;  // for bags, its count in this document; for totals, its last document
    union {
        uint32_t number; // in the output, plus one; 0 if it has none
        struct {
            uint32_t count, documents; // for totals, since they were last flushed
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
    bool *is_word; // for each entry
    size_t slot_capacity, is_word_capacity;
    uint32_t *expansions;
    size_t expansion_size, expansion_capacity;
    uint32_t *words; // the entries that are words, in the order met
    size_t word_count, word_capacity;
    size_t numbered; // how many of those have been looked up in the output
    uint32_t token;  // the entry that is being split
    uint64_t dropped[FIRST_ENTRY], kept;

    WordTotals own_totals; // by slot
    uint32_t document;     // for totals, from 1
    size_t unflushed;      // bytes of text that the slots have counted
};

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
    word_totals_free(&tokenizer->own_totals);
    free(tokenizer);
}

bool tokenizer_is_bloated(const Tokenizer *tokenizer, size_t vocabulary_size) {
    enum { SPELLINGS_A_WORD = 3, SPARE_TOKENS = 1 << 17, BYTES_A_TOKEN = 32 };
    size_t most = SPELLINGS_A_WORD * vocabulary_size + SPARE_TOKENS;
    return tokenizer->entries.count > most || tokenizer->entries.text.size > most * BYTES_A_TOKEN;
}

void tokenizer_add_tally(const Tokenizer *tokenizer, TokenTally *tally) {
    tally->kept += tokenizer->kept;
    tally->stop_words += tokenizer->dropped[STOP_SLOT];
    tally->numbers += tokenizer->dropped[NUMBER_SLOT];
    tally->addresses += tokenizer->cleaner.addresses;
    tally->attachments += tokenizer->cleaner.attachments;
    tally->tags += tokenizer->cleaner.tags;
    tally->broken_words += tokenizer->cleaner.broken_words;
    tally->punctuated += tokenizer->dropped[PUNCTUATED_SLOT];
    tally->unsegmented += tokenizer->dropped[UNSEGMENTED_SLOT];
}

// From text to targets, which all three results share.

static void add_expansion(Tokenizer *tokenizer, uint32_t slot) {
    RESERVE(tokenizer->expansions, tokenizer->expansion_capacity, tokenizer->expansion_size + 1);
    tokenizer->expansions[tokenizer->expansion_size++] = slot;
}

static uint32_t slot_of_word(Tokenizer *tokenizer, const char *word, size_t length) {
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
                                     [PIECE_PUNCTUATED] = PUNCTUATED_SLOT,
                                     [PIECE_UNSEGMENTED] = UNSEGMENTED_SLOT};
    add_expansion(context, kind == PIECE_WORD ? slot_of_word(context, word, length) : slots[kind]);
}

static uint32_t split_new_token(Tokenizer *tokenizer, uint32_t token) {
    size_t start = tokenizer->expansion_size;
    tokenizer->token = token;
    add_expansion(tokenizer, 0);
    split_token(tokenizer->splitter, names_text(&tokenizer->entries, token),
                names_length(&tokenizer->entries, token), take_piece, tokenizer);
    uint32_t pieces = (uint32_t)(tokenizer->expansion_size - start - 1);
    tokenizer->expansions[start] = pieces;
    if (pieces == 1)
        tokenizer->expansion_size = start;
    uint32_t target = pieces == 1 ? tokenizer->expansions[start + 1] : SEVERAL | (uint32_t)start;
    tokenizer->slots[FIRST_ENTRY + token].target = target;
    return target;
}

// Replaces each token's entry by its target.
static void look_up_targets(Tokenizer *tokenizer, uint32_t *tokens, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint32_t target = tokenizer->slots[FIRST_ENTRY + tokens[i]].target;
        tokens[i] = __builtin_expect(target == NOT_YET_KNOWN, 0)
                        ? split_new_token(tokenizer, tokens[i])
                        : target;
    }
}

// Stores the edges and the targets of the line's next tokens, and returns how many; 0 at its end.
static size_t next_targets(Tokenizer *tokenizer, Scanner *line, uint32_t edges[2 * NAMES_BATCH],
                           uint32_t targets[NAMES_BATCH]) {
    size_t count = scan_tokens(line, edges, NAMES_BATCH);
    if (count) {
        RESERVE_ZEROED(tokenizer->slots, tokenizer->slot_capacity,
                       FIRST_ENTRY + tokenizer->entries.count + count);
        names_add_batch(&tokenizer->entries, line->text, edges, count, targets,
                        (NameRows){tokenizer->slots + FIRST_ENTRY, sizeof(Slot)});
        look_up_targets(tokenizer, targets, count);
    }
    return count;
}

static inline Scanner line_at(const Tokenizer *tokenizer, const Buffer *chunk, size_t at) {
    const char *end = memchr(chunk->bytes + at, '\n', chunk->size - at);
    return (Scanner){chunk->bytes, at, (size_t)(end - chunk->bytes), tokenizer->rules->prose,
                     tokenizer->level};
}

// Gives the words met since the last call their numbers in `words`.
static void number_new_words(Tokenizer *tokenizer, Names *words, bool is_fixed) {
    enum { AHEAD = 8 };
    const Names *entries = &tokenizer->entries;
    const uint32_t *met = tokenizer->words;
    size_t count = tokenizer->word_count;
    for (size_t i = tokenizer->numbered; i < count; i++) {
        names_prefetch(words, entries, met[smaller(i + AHEAD, count - 1)]);
        uint32_t number = is_fixed ? names_find_from(words, entries, met[i])
                                   : names_add_from(words, entries, met[i]);
        tokenizer->slots[FIRST_ENTRY + met[i]].number = number + 1;
    }
    tokenizer->numbered = count;
}

// Bags of words.

// Marks a cell that holds its entry, because the word had no number in the output yet.
#define UNNUMBERED 0x80000000u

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

static void count_targets(Tokenizer *tokenizer, const uint32_t *targets, size_t count,
                          Documents *block) {
    documents_reserve(block, 1, count);
    Slot *slots = tokenizer->slots;
    uint32_t *words = block->words;
    size_t cells = block->cells;
    for (size_t i = 0; i < count; i++) {
        if (!(targets[i] & SEVERAL)) {
            cells = tally(slots, targets[i], words, cells);
            continue;
        }
        const uint32_t *expansion = tokenizer->expansions + (targets[i] ^ SEVERAL);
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
        words[cell] = slot->number ? slot->number - 1 : words[cell] | UNNUMBERED;
    }
    documents_reserve(block, 1, 0);
    block->sizes[block->count] = (uint32_t)(block->cells - first);
    block->lengths[block->count++] = length;
    tokenizer->kept += length;
}

static void count_line(Tokenizer *tokenizer, Scanner line, Documents *block) {
    uint32_t edges[2 * NAMES_BATCH], targets[NAMES_BATCH];
    size_t first = block->cells;
    for (size_t count; (count = next_targets(tokenizer, &line, edges, targets));)
        count_targets(tokenizer, targets, count, block);
    end_document(tokenizer, block, first);
}

void tokenize_to_bags(Tokenizer *tokenizer, const Buffer *chunk, Documents *block) {
    Scanner line;
    chunk = prepare_chunk(&tokenizer->cleaner, tokenizer->rules, chunk);
    for (size_t at = 0; at < chunk->size; at = line.end + 1)
        count_line(tokenizer, line = line_at(tokenizer, chunk, at), block);
    collect_dropped(tokenizer);
}

VECTORISED static bool any_unnumbered(const uint32_t *words, size_t count) {
    uint32_t bits = 0;
    for (size_t i = 0; i < count; i++)
        bits |= words[i];
    return bits & UNNUMBERED;
}

// Once the common words are met, few cells are unnumbered, so most stretches need only one test.
bool tokenizer_renumber_bags(Tokenizer *tokenizer, Names *words, bool is_fixed, Documents *block) {
    enum { STRETCH = 64 };
    number_new_words(tokenizer, words, is_fixed);
    const Slot *slots = tokenizer->slots + FIRST_ENTRY;
    bool drops = false;
    for (size_t start = 0; start < block->cells; start += STRETCH) {
        uint32_t *stretch = block->words + start;
        size_t count = smaller(STRETCH, block->cells - start), found = 0;
        uint8_t unnumbered[STRETCH];
        if (!any_unnumbered(stretch, count))
            continue;
        for (size_t i = 0; i < count; i++) {
            unnumbered[found] = (uint8_t)i;
            found += stretch[i] >= UNNUMBERED;
        }
        for (size_t i = 0; i < found; i++) {
            uint32_t *word = &stretch[unnumbered[i]];
            *word = slots[*word ^ UNNUMBERED].number - 1;
            drops |= *word == NO_NAME;
        }
    }
    if (drops)
        documents_drop_marked(block);
    return drops;
}

// Totals.

// A byte of text adds at most one to any sum, and no chunk is near this long.
enum { MOST_UNFLUSHED = 1 << 30 };

static inline void add_occurrence(Slot *slots, uint32_t slot, uint32_t document) {
    slots[slot].count++;
    slots[slot].documents += slots[slot].tally != document;
    slots[slot].tally = document;
}

static void total_line(Tokenizer *tokenizer, Scanner line) {
    uint32_t edges[2 * NAMES_BATCH], targets[NAMES_BATCH], document = ++tokenizer->document;
    for (size_t count; (count = next_targets(tokenizer, &line, edges, targets));) {
        Slot *slots = tokenizer->slots;
        for (size_t i = 0; i < count; i++) {
            if (!(targets[i] & SEVERAL)) {
                add_occurrence(slots, targets[i], document);
                continue;
            }
            const uint32_t *expansion = tokenizer->expansions + (targets[i] ^ SEVERAL);
            for (size_t piece = 1; piece <= *expansion; piece++)
                add_occurrence(slots, expansion[piece], document);
        }
    }
}

// Moves the slots' sums, which have 32 bits, into totals that have 64.
static void flush_totals(Tokenizer *tokenizer) {
    WordTotals *own_totals = &tokenizer->own_totals;
    size_t used = FIRST_ENTRY + tokenizer->entries.count;
    RESERVE_ZEROED(own_totals->words, own_totals->capacity, used);
    for (size_t i = 0; i < smaller(used, tokenizer->slot_capacity); i++) {
        Slot *slot = &tokenizer->slots[i];
        own_totals->words[i].count += slot->count;
        own_totals->words[i].documents += slot->documents;
        *slot = (Slot){.target = slot->target};
    }
    own_totals->documents += tokenizer->document;
    tokenizer->document = 0;
    tokenizer->unflushed = 0;
}

void tokenize_to_totals(Tokenizer *tokenizer, const Buffer *chunk) {
    Scanner line;
    chunk = prepare_chunk(&tokenizer->cleaner, tokenizer->rules, chunk);
    for (size_t at = 0; at < chunk->size; at = line.end + 1)
        total_line(tokenizer, line = line_at(tokenizer, chunk, at));
    if ((tokenizer->unflushed += chunk->size) > MOST_UNFLUSHED)
        flush_totals(tokenizer);
}

void tokenizer_add_totals(Tokenizer *tokenizer, Names *words, WordTotals *totals) {
    const WordTotals *own_totals = &tokenizer->own_totals;
    flush_totals(tokenizer);
    for (size_t slot = 0; slot < FIRST_ENTRY; slot++)
        tokenizer->dropped[slot] = own_totals->words[slot].count;
    for (size_t i = 0; i < tokenizer->word_count; i++) {
        uint32_t entry = tokenizer->words[i],
                 word = names_add_from(words, &tokenizer->entries, entry);
        RESERVE_ZEROED(totals->words, totals->capacity, words->count + 1);
        WordTotal own = own_totals->words[FIRST_ENTRY + entry];
        totals->words[word].count += own.count;
        totals->words[word].documents += own.documents;
        tokenizer->kept += own.count;
    }
    totals->documents += own_totals->documents;
}

// Sequences.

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

static void sequence_line(Tokenizer *tokenizer, Scanner line, Sequence *sequence) {
    uint32_t edges[2 * NAMES_BATCH], targets[NAMES_BATCH];
    const char *gap = line.text + line.at;
    for (size_t count; (count = next_targets(tokenizer, &line, edges, targets));)
        for (size_t i = 0; i < count; gap = line.text + edges[2 * i++ + 1]) {
            if (line.prose && is_break(gap, line.text + edges[2 * i]))
                add_item(sequence, SEQUENCE_BREAK);
            if (!(targets[i] & SEVERAL)) {
                add_slot(tokenizer, targets[i], sequence);
                continue;
            }
            const uint32_t *expansion = tokenizer->expansions + (targets[i] ^ SEVERAL);
            for (size_t piece = 1; piece <= *expansion; piece++)
                add_slot(tokenizer, expansion[piece], sequence);
        }
    add_item(sequence, DOCUMENT_END);
}

size_t tokenize_to_sequence(Tokenizer *tokenizer, const Buffer *chunk, Sequence *sequence) {
    Scanner line;
    size_t documents = 0;
    chunk = prepare_chunk(&tokenizer->cleaner, tokenizer->rules, chunk);
    sequence->count = 0;
    for (size_t at = 0; at < chunk->size; at = line.end + 1, documents++)
        sequence_line(tokenizer, line = line_at(tokenizer, chunk, at), sequence);
    return documents;
}

void tokenizer_renumber_sequence(Tokenizer *tokenizer, Names *words, Sequence *sequence) {
    number_new_words(tokenizer, words, false);
    const Slot *slots = tokenizer->slots + FIRST_ENTRY;
    for (uint32_t *item = sequence->items, *end = item + sequence->count; item < end; item++)
        if (*item < SEQUENCE_BREAK)
            *item = slots[*item].number - 1;
}
