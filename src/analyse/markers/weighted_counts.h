// Documents' counts together with their weights, kept in a spool for several passes.
#ifndef TTS_ANALYSE_MARKERS_WEIGHTED_COUNTS_H
#define TTS_ANALYSE_MARKERS_WEIGHTED_COUNTS_H

#include "base/names.h"
#include "model/documents.h"
#include "numeric/matrix.h"

typedef struct {
    double tokens, squares; // the sums of the word's counts, and of their squares
    uint64_t documents;
} WordUse;

// A topic with fewer tokens than this in a document is left out of `exposure_products`. It would
// add next to nothing, and in short texts nearly all topics are such.
#define LEAST_PAIRED_EXPOSURE 1.0

typedef struct {
    size_t K;
    uint64_t documents;       // that have both tokens and weights
    double *exposure;         // each topic's tokens: Σ_d N_d W_dk
    double tokens;            // their sum
    Matrix exposure_products; // Σ_d N_d² W_dk W_dl

    Names words;   // set by weighted_counts_read and weighted_counts_select
    WordUse *uses; // of each word, up to the last that has been added
    size_t use_capacity;

    // In the spool, each block of counts is followed by a block of the same documents' weights, in
    // which the "words" are topics and the "counts" are weights in fixed point. Most weights are
    // zero at large K, and take no room or time in that form.
    DocumentSpool spool;
    Documents counts, weights; // the two blocks that are being filled or read
} WeightedCounts;

// The spool may keep `memory` bytes in memory.
WeightedCounts weighted_counts_new(size_t K, uint64_t memory);
void weighted_counts_free(WeightedCounts *corpus);

// Give each document of a block, with NULL for one that has no weights, and then the block. A
// corpus that is made so can be visited only by way of weighted_counts_select.
void weighted_counts_add(WeightedCounts *corpus, const Document *document, const double *weights);
void weighted_counts_end_block(WeightedCounts *corpus, const Documents *block);

// Reads each of two files once, and matches their documents by name.
WeightedCounts weighted_counts_read(const char *weights, const char *counts, const Names *topics);

// The same corpus with only the `chosen` words, which it takes over. They must be among `words`,
// which names the words of the documents that were added. The exposure stays that of all words.
WeightedCounts weighted_counts_select(WeightedCounts *corpus, const Names *words, Names chosen);

enum { CELLS_A_VISIT = 512 }; // A longer document takes several visits.

// One document's cells of some words, and the topics that it has. Where it has many, all K are
// listed, in their order, which is quicker to go through.
typedef struct {
    size_t cells, topic_count;
    const uint32_t *words, *topics;
    const double *counts, *weights;
    double length;
} WeightedDocument;

// Calls `visit` for every document, with its cells of the words wanted. Threads share out the
// words, so `visit` may write to what is a word's own, and each word meets its documents in their
// order at any number of threads.
typedef void DocumentVisit(const WeightedDocument *document, void *context);
void visit_documents(WeightedCounts *corpus, const bool *is_wanted, DocumentVisit *visit,
                     void *context);

#endif
