// Deals documents into parts at random, in one pass.
#ifndef TTS_EVALUATE_PARTITION_H
#define TTS_EVALUATE_PARTITION_H

#include "stream/documents.h"

typedef struct {
    uint64_t index, count; // this is part `index`, from 1, of `count`
    uint64_t seed;
} Part;

// Each run of `count` documents gives one to every part, so sizes differ by one at most.
bool is_in_part(const Part *part, uint64_t document_number);

// Replaces `chosen` with the block's documents of the part. Numbers become names, so that the
// documents can still be matched with the whole.
void take_part(const Part *part, const Documents *block, Documents *chosen);

#endif
