#include "evaluate/weighted_counts.h"

#include <math.h>
#include <omp.h>

#include "base/error.h"
#include "base/threads.h"
#include "evaluate/weight_spool.h"
#include "stream/counts_reader.h"
#include "stream/kind.h"

// A weight below LEAST_WEIGHT stands for a zero that the solver only drew near to.
static const double WHOLE_WEIGHT = 1 << 21, LEAST_WEIGHT = 1e-5;
enum { WORDS_A_STRIPE = 8 }; // that go to one thread, so that threads seldom share a cache line

// Returns NULL for a document that has no weights.
static const double *weights_of(WeightedCounts *corpus, WeightSpool *weights,
                                const Document *document) {
    char spare[NUMBER_ROOM];
    const char *name = document_name(document, spare);
    size_t row = document->number - 1;
    if (row >= weights->documents.count || strcmp(name, names_text(&weights->documents, row)) != 0)
        row = names_find(&weights->documents, name, strlen(name));
    corpus->unmatched += row == NO_NAME;
    return row == NO_NAME || weights->is_missing[row] ? NULL : weight_spool_row(weights, row);
}

static void add_document(WeightedCounts *corpus, Document document, const double *weights,
                         Documents *cells, Documents *mixtures) {
    uint32_t topics[MOST_TOPICS];
    uint64_t parts[MOST_TOPICS];
    Document mixture = {.words = topics, .counts = parts};
    for (uint32_t k = 0; k < corpus->K; k++) {
        if (weights[k] < LEAST_WEIGHT)
            continue;
        corpus->exposure[k] += (double)document.length * weights[k];
        topics[mixture.size] = k;
        mixture.length += parts[mixture.size++] = (uint64_t)llround(weights[k] * WHOLE_WEIGHT);
    }
    for (size_t i = 0; i < document.size; i++)
        corpus->totals[document.words[i]] += (double)document.counts[i];
    document.name = NULL;
    documents_add(cells, &document);
    documents_add(mixtures, &mixture);
    corpus->documents++;
}

WeightedCounts weighted_counts_read(const char *weights_path, const char *counts, size_t K) {
    WeightSpool weights = weight_spool_read(weights_path);
    if (weights.K != K)
        fail("%s has %zu topics, where its fit has %zu", weights_path, weights.K, K);
    WeightedCounts corpus = {K, .exposure = allocate(K, sizeof(double))};
    CountsReader *reader = counts_open(&counts, 1);
    reader->skips_excerpts = true;
    Documents block = {0}, cells = {0}, mixtures = {0};
    for (size_t capacity = 0; counts_read(reader, &block);) {
        RESERVE_ZEROED(corpus.totals, capacity, reader->words.count);
        documents_clear(&cells);
        documents_clear(&mixtures);
        for (Document document = {0}; documents_next(&block, &document);) {
            const double *row = weights_of(&corpus, &weights, &document);
            if (row && document.size)
                add_document(&corpus, document, row, &cells, &mixtures);
        }
        while (corpus.words.count < reader->words.count)
            names_add_from(&corpus.words, &reader->words, corpus.words.count);
        if (cells.count) {
            document_spool_add(&corpus.spool, &cells);
            document_spool_add(&corpus.spool, &mixtures);
        }
    }
    if (!corpus.documents)
        fail("no document of %s has weights in %s; documents are matched by name", counts,
             weights_path);
    documents_free(&block);
    documents_free(&cells);
    documents_free(&mixtures);
    counts_close(reader);
    weight_spool_free(&weights);
    return corpus;
}

void weighted_counts_free(WeightedCounts *corpus) {
    names_free(&corpus->words);
    document_spool_free(&corpus->spool);
    free(corpus->totals);
    free(corpus->exposure);
}

static void visit_block(const Documents *cells, const Documents *mixtures, const bool *is_wanted,
                        CellVisit *visit, void *context) {
    uint32_t thread = (uint32_t)omp_get_thread_num(), threads = (uint32_t)omp_get_num_threads();
    double weights[MOST_TOPICS];
    for (Document document = {0}, parts = {0};
         documents_next(cells, &document) && documents_next(mixtures, &parts);) {
        Mixture mixture = {parts.size, parts.words, weights};
        for (size_t i = 0; i < parts.size; i++)
            weights[i] = (double)(int64_t)parts.counts[i] / WHOLE_WEIGHT;
        for (size_t i = 0; i < document.size; i++) {
            uint32_t word = document.words[i];
            if (is_wanted[word] && word / WORDS_A_STRIPE % threads == thread)
                visit(word, (double)(int64_t)document.counts[i], &mixture, context);
        }
    }
}

void visit_cells(WeightedCounts *corpus, const bool *is_wanted, CellVisit *visit, void *context) {
    Documents cells = {0}, mixtures = {0};
    while (document_spool_next(&corpus->spool, &cells) &&
           document_spool_next(&corpus->spool, &mixtures)) {
#pragma omp parallel num_threads(thread_count())
        visit_block(&cells, &mixtures, is_wanted, visit, context);
    }
    documents_free(&cells);
    documents_free(&mixtures);
}
