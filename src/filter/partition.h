// Deals documents into parts at random, in one pass.
#ifndef TTS_FILTER_PARTITION_H
#define TTS_FILTER_PARTITION_H

#include "model/documents.h"

typedef struct {
    uint64_t index, count; // this is part `index`, from 1, of `count`
    uint64_t seed;
    bool is_left_out; // all the other parts are wanted instead
} Part;

// Replaces `chosen` with the block's documents of the part. Numbers become names, so that the
// documents can still be matched with the whole.
void take_part(const Part *part, const Documents *block, Documents *chosen);

#endif
