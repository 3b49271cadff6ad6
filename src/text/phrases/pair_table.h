// A number for each pair of words, which are given by their own numbers. {0} is empty.
#ifndef TTS_TEXT_PHRASES_PAIR_TABLE_H
#define TTS_TEXT_PHRASES_PAIR_TABLE_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t first, second;
} WordPair;

typedef struct {
    WordPair pair;
    uint64_t value; // 0 marks a free slot
} PairSlot;

typedef struct {
    PairSlot *slots;
    size_t count, slot_count; // the second is a power of two
} PairTable;

static inline uint64_t pair_hash(WordPair pair) {
    uint64_t mixed = ((uint64_t)pair.first << 32 | pair.second) * 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93;
    return mixed ^ mixed >> 32;
}

// A new pair starts from 0. `amount` is not 0.
void pair_table_add(PairTable *table, WordPair pair, uint64_t amount);
uint64_t pair_table_find(const PairTable *table, WordPair pair); // 0 if it is not there

void pair_table_clear(PairTable *table);
void pair_table_free(PairTable *table);

#endif
