// Documents' counts together with their weights, matched by name and kept for several passes.
#ifndef TTS_ANALYSE_MARKERS_WEIGHTED_COUNTS_H
#define TTS_ANALYSE_MARKERS_WEIGHTED_COUNTS_H

#include "base/names.h"
#include "model/documents.h"

typedef struct {
    size_t K;
    Names words;
    double *totals;   // each word's tokens
    double *exposure; // each topic's tokens: Σ_d N_d W_dk
    uint64_t documents, unmatched;

    // Each block of counts is followed by a block of the same documents' weights, in which the
    // "words" are topics and the "counts" are whole parts of WHOLE_WEIGHT. Most weights are zero at
    // large K, and take no room or time in that form.
    DocumentSpool spool;
} WeightedCounts;

WeightedCounts weighted_counts_read(const char *weights, const char *counts, size_t K);
void weighted_counts_free(WeightedCounts *corpus);

// Returns a document's weights in the spool's form, held in `topics` and `parts`, and adds its
// tokens to each topic's `exposure`.
Document as_mixture(const double *weights, size_t K, uint64_t length, double *exposure,
                    uint32_t *topics, uint64_t *parts);

enum { CELLS_A_VISIT = 512 }; // A longer document takes several visits.

// One document's cells of some words, and the topics that it has. Where it has many, all K are
// listed, in their order, which is quicker to go through.
typedef struct {
    size_t cells, size;
    const uint32_t *words, *topics;
    const double *counts, *weights;
} WeightedDocument;

// Calls `visit` for every document, with its cells of the words wanted. Threads share out the
// words, so `visit` may write to what is a word's own, and each word meets its documents in their
// order at any number of threads.
typedef void DocumentVisit(const WeightedDocument *document, void *context);
void visit_documents(WeightedCounts *corpus, const bool *is_wanted, DocumentVisit *visit,
                     void *context);

#endif
