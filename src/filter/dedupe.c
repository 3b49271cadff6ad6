#include "filter/dedupe.h"

#include "numeric/random.h"

typedef struct {
    uint64_t high, low;
    uint64_t number; // of the document; 0 marks a free slot of a table
} Hash;

// A smaller budget would save next to nothing, and cost many passes.
enum { LEAST_BUDGET = 1 << 20 };

// Half of the budget is for the spool, and half for the table of one pass.
Deduper deduper_new(uint64_t budget) {
    budget = larger(budget, LEAST_BUDGET) / 2;
    return (Deduper){.hashes.budget = budget, .budget = budget};
}

void deduper_free(Deduper *deduper) {
    spool_free(&deduper->hashes);
    free(deduper->is_copy);
}

// A sum does not depend on the order of the cells.
void deduper_add(Deduper *deduper, const Document *document) {
    if (!document->size)
        return;
    Hash hash = {.number = deduper->last_number = document->number};
    for (size_t i = 0; i < document->size; i++) {
        hash.high += random_bits(document->words[i], document->counts[i]);
        hash.low += random_bits(document->counts[i], ~(uint64_t)document->words[i]);
    }
    spool_append(&deduper->hashes, &hash, sizeof hash);
}

// Returns whether the table had the hash already. It must have a free slot.
static bool enter(Hash *table, size_t slots, const Hash *hash) {
    size_t slot = hash->low % slots;
    for (; table[slot].number; slot = (slot + 1) % slots)
        if (table[slot].high == hash->high && table[slot].low == hash->low)
            return true;
    table[slot] = *hash;
    return false;
}

// Each pass takes the hashes of one remainder, and its table is about half full at the end.
void deduper_finish(Deduper *deduper) {
    const Spool *hashes = &deduper->hashes;
    uint64_t passes = 2 * hashes->size / deduper->budget + 1;
    size_t slots = 2 * hashes->size / sizeof(Hash) / passes + 1;
    SpoolWindow window = {0};
    deduper->is_copy = allocate(deduper->last_number / 8 + 1, 1);
    for (uint64_t pass = 0; pass < passes; pass++) {
        Hash *table = allocate(slots, sizeof *table);
        for (uint64_t at = 0; at < hashes->size; at += sizeof(Hash)) {
            const Hash *hash = spool_view(hashes, at, sizeof *hash, &window);
            if (hash->high % passes == pass && enter(table, slots, hash))
                deduper->is_copy[hash->number / 8] |= (uint8_t)(1 << hash->number % 8);
        }
        free(table);
    }
    buffer_free(&window.bytes);
}

bool is_copy(const Deduper *deduper, const Document *document) {
    uint64_t number = document->number;
    return number <= deduper->last_number && deduper->is_copy[number / 8] >> number % 8 & 1;
}
