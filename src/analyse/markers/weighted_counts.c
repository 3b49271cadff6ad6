#include "analyse/markers/weighted_counts.h"

#include <math.h>

#include "base/error.h"
#include "base/threads.h"
#include "format/counts.h"
#include "format/kind.h"
#include "format/weights_store.h"

// A weight below LEAST_WEIGHT stands for a zero that the solver only drew near to.
static const double WHOLE_WEIGHT = 1 << 21, LEAST_WEIGHT = 1e-5;
enum {
    WORDS_A_STRIPE = 64, // that go to one thread, so that threads seldom share a cache line
    DENSE_FROM = 3       // all topics are listed if a document has more than one in so many
};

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

Document as_mixture(const double *weights, size_t K, uint64_t length, double *exposure,
                    uint32_t *topics, uint64_t *parts) {
    Document mixture = {.words = topics, .counts = parts};
    for (uint32_t k = 0; k < K; k++) {
        if (weights[k] < LEAST_WEIGHT)
            continue;
        exposure[k] += (double)length * weights[k];
        topics[mixture.size] = k;
        mixture.length += parts[mixture.size++] = (uint64_t)llround(weights[k] * WHOLE_WEIGHT);
    }
    return mixture;
}

static void add_document(WeightedCounts *corpus, Document document, const double *weights,
                         Documents *cells, Documents *mixtures) {
    uint32_t topics[MOST_TOPICS];
    uint64_t parts[MOST_TOPICS];
    Document mixture =
        as_mixture(weights, corpus->K, document.length, corpus->exposure, topics, parts);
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

static size_t list_topics(const Document *parts, size_t K, uint32_t *topics, double *weights) {
    bool lists_all = DENSE_FROM * parts->size > K;
    for (uint32_t k = 0; lists_all && k < K; k++) {
        topics[k] = k;
        weights[k] = 0;
    }
    for (size_t i = 0; i < parts->size; i++) {
        size_t place = lists_all ? parts->words[i] : i;
        topics[place] = parts->words[i];
        weights[place] = (double)(int64_t)parts->counts[i] / WHOLE_WEIGHT;
    }
    return lists_all ? K : parts->size;
}

typedef struct {
    size_t K;
    Documents cells, mixtures;
    uint16_t *owners; // for each word, the number of its share plus one, or 0 if it is not wanted
    DocumentVisit *visit;
    void *context;
} Pass;

static void visit_share(const Pass *pass, int owner) {
    uint32_t topics[MOST_TOPICS], words[CELLS_A_VISIT];
    double weights[MOST_TOPICS], counts[CELLS_A_VISIT];
    WeightedDocument own = {0, 0, words, topics, counts, weights};
    for (Document document = {0}, parts = {0};
         documents_next(&pass->cells, &document) && documents_next(&pass->mixtures, &parts);) {
        own.size = list_topics(&parts, pass->K, topics, weights);
        for (size_t start = 0; start < document.size; start += CELLS_A_VISIT) {
            size_t taken = 0; // with no branch, which could only be guessed wrong
            for (size_t i = start; i < smaller(start + CELLS_A_VISIT, document.size); i++) {
                words[taken] = document.words[i];
                counts[taken] = (double)(int64_t)document.counts[i];
                taken += pass->owners[document.words[i]] == owner;
            }
            own.cells = taken;
            pass->visit(&own, pass->context);
        }
    }
}

void visit_documents(WeightedCounts *corpus, const bool *is_wanted, DocumentVisit *visit,
                     void *context) {
    int shares = thread_count();
    Pass pass = {corpus->K, .owners = allocate(corpus->words.count, sizeof(uint16_t)), visit,
                 context};
    for (size_t j = 0; j < corpus->words.count; j++)
        pass.owners[j] = (uint16_t)(is_wanted[j] ? j / WORDS_A_STRIPE % (size_t)shares + 1 : 0);
    while (document_spool_next(&corpus->spool, &pass.cells) &&
           document_spool_next(&corpus->spool, &pass.mixtures)) {
#pragma omp parallel for num_threads(shares)
        for (int owner = 1; owner <= shares; owner++)
            visit_share(&pass, owner);
    }
    documents_free(&pass.cells);
    documents_free(&pass.mixtures);
    free(pass.owners);
}
