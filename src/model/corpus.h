// The seam between the estimators and the documents: visit each block, and add up a result.
// Whether the blocks lie in memory, in a spool or with other ranks, the visitor cannot tell.
#ifndef TTS_MODEL_CORPUS_H
#define TTS_MODEL_CORPUS_H

#include <stdbool.h>

#include "numeric/block.h"

typedef struct Corpus Corpus;

// Documents past `budget` bytes go to a spool.
Corpus *corpus_new(uint64_t budget);
void corpus_add(Corpus *corpus, const uint32_t *words, const uint64_t *counts, size_t size,
                uint64_t length);
void corpus_finish(Corpus *corpus, size_t word_count);
void corpus_free(Corpus *corpus);

size_t corpus_word_count(const Corpus *corpus);
uint64_t corpus_spooled_bytes(const Corpus *corpus);
uint64_t corpus_spare_budget(const Corpus *corpus); // what its plan and its documents leave

// An empty corpus for a part of this one, which has been planned and is not visited meanwhile. The
// two share one budget: the new one gets what the plan set aside, and up to `bytes` for its
// documents, for which this one's move to the spool if need be.
Corpus *corpus_new_within(Corpus *corpus, uint64_t bytes);

// What a visit adds to. Floats are for the sums too large to keep in doubles.
typedef struct {
    double *doubles;
    size_t double_count;
    float *floats;
    size_t float_count;
} Sums;

// Sets aside from the budget `shared` bytes for the caller and `each` bytes of sums for each
// thread, using fewer threads if need be, and gives every document `state_width` zeroed floats.
// Stops with an error if the budget cannot cover one thread.
void corpus_plan(Corpus *corpus, uint64_t shared, uint64_t each, size_t state_width);

// Sets `total` to the sum of what `visit` adds to `partial` over all blocks. Visits run side by
// side, but are added in an order that depends on the documents alone.
typedef void Visit(const Block *block, const Sums *partial, const void *context);
void corpus_add_up(Corpus *corpus, Visit *visit, const void *context, const Sums *total);

// Shows this process's own blocks in order, on one thread.
void corpus_walk(Corpus *corpus, void (*show)(const Block *block, void *context), void *context);

#endif
