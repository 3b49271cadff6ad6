#include "filter/partition.h"

#include "numeric/random.h"

// Each run of `count` documents gives one to every part, so sizes differ by one at most.
static bool is_in_part(const Part *part, uint64_t document_number) {
    uint64_t position = document_number - 1;
    uint64_t turn = random_bits(part->seed, position / part->count) % part->count;
    return (position + turn) % part->count + 1 == part->index;
}

void take_part(const Part *part, const Documents *block, Documents *chosen) {
    char spare[NUMBER_ROOM];
    chosen->before += chosen->count;
    documents_clear(chosen);
    for (Document document = {0}; documents_next(block, &document);) {
        Document named = document;
        named.name = document_name(&document, spare);
        if (is_in_part(part, document.number) != part->is_left_out)
            documents_add(chosen, &named);
    }
}
