#include "text/tokenizer_state.h"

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
