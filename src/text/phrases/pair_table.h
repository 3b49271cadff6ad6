// A hash table that holds a number for each pair of words. {0} is empty.
#ifndef TTS_TEXT_PHRASES_PAIR_TABLE_H
#define TTS_TEXT_PHRASES_PAIR_TABLE_H

#include <stdint.h>
#include <string.h>

#include "base/memory.h"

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

// The slot that holds the pair, or the free slot where it belongs.
static inline PairSlot *pair_table_probe(const PairTable *table, WordPair pair) {
    for (size_t at = pair_hash(pair);; at++) {
        PairSlot *slot = &table->slots[at & (table->slot_count - 1)];
        if (!slot->value || memcmp(&slot->pair, &pair, sizeof pair) == 0)
            return slot;
    }
}

static inline void pair_table_grow(PairTable *table) {
    enum { FIRST_SLOTS = 256 };
    PairTable old = *table;
    table->slot_count = larger(2 * old.slot_count, FIRST_SLOTS);
    table->slots = allocate(table->slot_count, sizeof *table->slots);
    for (size_t i = 0; i < old.slot_count; i++)
        if (old.slots[i].value)
            *pair_table_probe(table, old.slots[i].pair) = old.slots[i];
    free(old.slots);
}

// A new pair starts from 0. `amount` is not 0.
static inline void pair_table_add(PairTable *table, WordPair pair, uint64_t amount) {
    if (2 * table->count >= table->slot_count)
        pair_table_grow(table);
    PairSlot *slot = pair_table_probe(table, pair);
    table->count += !slot->value;
    *slot = (PairSlot){pair, slot->value + amount};
}

// 0 if the pair is not there.
static inline uint64_t pair_table_find(const PairTable *table, WordPair pair) {
    return table->count ? pair_table_probe(table, pair)->value : 0;
}

static inline void pair_table_clear(PairTable *table) {
    if (table->count)
        memset(table->slots, 0, table->slot_count * sizeof *table->slots);
    table->count = 0;
}

static inline void pair_table_free(PairTable *table) {
    free(table->slots);
    *table = (PairTable){0};
}

#endif
