// The inside of a tokenizer, for the files that make bags, a census or a sequence of its tokens.
#ifndef TTS_TEXT_TOKENIZER_STATE_H
#define TTS_TEXT_TOKENIZER_STATE_H

#include "text/prose.h"
#include "text/scan.h"
#include "text/tokenizer.h"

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

// Marks the meaning of a token that is not exactly one piece. The rest is a position in
// `expansions`, where a length is followed by that many slots.
#define SEVERAL 0x80000000u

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
    Tallies census;    // by slot
    uint32_t document; // in a census, from 1
    size_t uncarried;  // bytes of text that the slots have counted
};

// Stores the edges and the meanings of the line's next tokens, and returns how many; 0 at its end.
size_t next_meanings(Tokenizer *tokenizer, Scanner *line, uint32_t edges[2 * NAMES_BATCH],
                     uint32_t meanings[NAMES_BATCH]);

static inline Scanner line_at(const Tokenizer *tokenizer, const Buffer *chunk, size_t at) {
    const char *end = memchr(chunk->bytes + at, '\n', chunk->size - at);
    return (Scanner){chunk->bytes, at, (size_t)(end - chunk->bytes), tokenizer->rules->prose,
                     tokenizer->level};
}

#endif
