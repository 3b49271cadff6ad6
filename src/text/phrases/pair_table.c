#include "text/phrases/pair_table.h"

#include <string.h>

#include "base/memory.h"

enum { FIRST_SLOTS = 256 };

static PairSlot *probe(const PairTable *table, WordPair pair) {
    for (size_t at = pair_hash(pair);; at++) {
        PairSlot *slot = &table->slots[at & (table->slot_count - 1)];
        if (!slot->value || memcmp(&slot->pair, &pair, sizeof pair) == 0)
            return slot;
    }
}

static void enlarge(PairTable *table) {
    PairTable old = *table;
    table->slot_count = larger(2 * old.slot_count, FIRST_SLOTS);
    table->slots = allocate(table->slot_count, sizeof *table->slots);
    for (size_t i = 0; i < old.slot_count; i++)
        if (old.slots[i].value)
            *probe(table, old.slots[i].pair) = old.slots[i];
    free(old.slots);
}

void pair_table_add(PairTable *table, WordPair pair, uint64_t amount) {
    if (2 * table->count >= table->slot_count)
        enlarge(table);
    PairSlot *slot = probe(table, pair);
    table->count += !slot->value;
    *slot = (PairSlot){pair, slot->value + amount};
}

uint64_t pair_table_find(const PairTable *table, WordPair pair) {
    return table->count ? probe(table, pair)->value : 0;
}

void pair_table_clear(PairTable *table) {
    if (table->count)
        memset(table->slots, 0, table->slot_count * sizeof *table->slots);
    table->count = 0;
}

void pair_table_free(PairTable *table) {
    free(table->slots);
    *table = (PairTable){0};
}
