#include "analyse/markers/weighted_counts.h"

#include <math.h>

#include "base/threads.h"
#include "format/counts.h"
#include "format/weights.h"
#include "numeric/matrix.h"

static const double FIXED_POINT_ONE = 1 << 21;

// A smaller weight stands for a zero that the solver only drew near to.
static const double LEAST_WEIGHT = 1e-5;

enum {
    WORDS_A_STRIPE = 64, // that go to one thread, so that threads seldom share a cache line
    DENSE_FROM = 3       // all topics are listed if a document has more than one in so many
};

WeightedCounts weighted_counts_new(size_t K, uint64_t memory) {
    return (WeightedCounts){K, .exposure = allocate(K, sizeof(double)),
                            .exposure_products = matrix_new(K, K), .spool.records.budget = memory};
}

void weighted_counts_free(WeightedCounts *corpus) {
    names_free(&corpus->words);
    document_spool_free(&corpus->spool);
    documents_free(&corpus->counts);
    documents_free(&corpus->weights);
    free(corpus->uses);
    matrix_free(&corpus->exposure_products);
    free(corpus->exposure);
}

static double weight_of(const Document *sparse, size_t i) {
    return (double)(int64_t)sparse->counts[i] / FIXED_POINT_ONE;
}

// From the weights as they are stored, since the passes take some of these products back.
static void add_exposure_products(Matrix *products, const Document *sparse, double length) {
    uint32_t topics[MOST_TOPICS];
    double exposures[MOST_TOPICS];
    size_t count = 0;
    for (size_t i = 0; i < sparse->size; i++) {
        double exposure = weight_of(sparse, i) * length;
        if (exposure < LEAST_PAIRED_EXPOSURE)
            continue;
        topics[count] = sparse->words[i];
        exposures[count++] = exposure;
    }
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b < count; b++)
            matrix_row(products, topics[a])[topics[b]] += exposures[a] * exposures[b];
}

static void add_uses(WeightedCounts *corpus, const Document *document) {
    for (size_t i = 0; i < document->size; i++) {
        RESERVE_ZEROED(corpus->uses, corpus->use_capacity, (size_t)document->words[i] + 1);
        WordUse *use = &corpus->uses[document->words[i]];
        double count = (double)(int64_t)document->counts[i];
        use->tokens += count;
        use->squares += count * count;
        use->documents++;
    }
}

void weighted_counts_add(WeightedCounts *corpus, const Document *document, const double *weights) {
    uint32_t topics[MOST_TOPICS];
    uint64_t fixed[MOST_TOPICS];
    Document sparse = {.words = topics, .counts = fixed};
    for (uint32_t k = 0; weights && document->size && k < corpus->K; k++) {
        if (weights[k] < LEAST_WEIGHT)
            continue;
        corpus->exposure[k] += (double)document->length * weights[k];
        corpus->tokens += (double)document->length * weights[k];
        topics[sparse.size] = k;
        fixed[sparse.size++] = (uint64_t)llround(weights[k] * FIXED_POINT_ONE);
    }
    documents_add(&corpus->weights, &sparse);
    if (!sparse.size)
        return;
    corpus->documents++;
    add_uses(corpus, document);
    add_exposure_products(&corpus->exposure_products, &sparse, (double)document->length);
}

void weighted_counts_end_block(WeightedCounts *corpus, const Documents *block) {
    if (!block->count)
        return;
    Documents cells = *block;
    cells.names.size = cells.excerpts.size = 0;
    document_spool_add(&corpus->spool, &cells);
    document_spool_add(&corpus->spool, &corpus->weights);
    documents_clear(&corpus->counts);
    documents_clear(&corpus->weights);
}

// False after the last, and then it starts again from the first.
static bool read_block(WeightedCounts *corpus) {
    return document_spool_next(&corpus->spool, &corpus->counts) &&
           document_spool_next(&corpus->spool, &corpus->weights);
}

static void add_counts(WeightedCounts *corpus, Document document) {
    document.name = NULL;
    documents_add(&corpus->counts, &document);
}

WeightedCounts weighted_counts_read(const char *weights, const char *counts, const Names *topics) {
    WeightFeed feed = weight_feed_open(weights, topics, true);
    WeightedCounts corpus = weighted_counts_new(feed.K, 0);
    CountsReader *reader = counts_open(&counts, 1);
    reader->skips_excerpts = true;
    Documents block = {0};
    while (counts_read(reader, &block)) {
        while (corpus.words.count < reader->words.count)
            names_add_from(&corpus.words, &reader->words, corpus.words.count);
        RESERVE_ZEROED(corpus.uses, corpus.use_capacity, corpus.words.count);
        for (Document document = {0}; documents_next(&block, &document);) {
            const double *row = weights_for(&feed, &document);
            if (!row || !document.size)
                continue;
            add_counts(&corpus, document);
            weighted_counts_add(&corpus, &document, row);
        }
        weighted_counts_end_block(&corpus, &corpus.counts);
    }
    weight_feed_check_matches(&feed, counts, corpus.documents);
    documents_free(&block);
    counts_close(reader);
    weight_feed_close(&feed);
    return corpus;
}

WeightedCounts weighted_counts_select(WeightedCounts *corpus, const Names *words, Names chosen) {
    WeightedCounts selected = weighted_counts_new(corpus->K, 0);
    selected.words = chosen;
    RESERVE_ZEROED(selected.uses, selected.use_capacity, chosen.count);
    selected.tokens = corpus->tokens;
    vector_copy(selected.exposure_products.values, corpus->exposure_products.values,
                corpus->K * corpus->K);
    vector_copy(selected.exposure, corpus->exposure, corpus->K);
    uint32_t *new_numbers = allocate(words->count, sizeof *new_numbers);
    for (size_t j = 0; j < words->count; j++)
        new_numbers[j] = NO_NAME;
    for (uint32_t j = 0; j < chosen.count; j++)
        new_numbers[names_find_from(words, &chosen, j)] = j;
    while (read_block(corpus)) {
        documents_renumber(&corpus->counts, new_numbers);
        for (Document counts = {0}, weights = {0}; documents_next(&corpus->counts, &counts) &&
                                                   documents_next(&corpus->weights, &weights);) {
            if (!counts.size || !weights.size)
                continue;
            add_counts(&selected, counts);
            add_uses(&selected, &counts);
            documents_add(&selected.weights, &weights);
            selected.documents++;
        }
        weighted_counts_end_block(&selected, &selected.counts);
    }
    free(new_numbers);
    return selected;
}

// Fills `topics` and `weights` from the spool's form, and returns how many there are.
static size_t list_topics(const Document *sparse, size_t K, uint32_t *topics, double *weights) {
    bool lists_all = DENSE_FROM * sparse->size > K;
    for (uint32_t k = 0; lists_all && k < K; k++) {
        topics[k] = k;
        weights[k] = 0;
    }
    for (size_t i = 0; i < sparse->size; i++) {
        size_t place = lists_all ? sparse->words[i] : i;
        topics[place] = sparse->words[i];
        weights[place] = weight_of(sparse, i);
    }
    return lists_all ? K : sparse->size;
}

typedef struct {
    const WeightedCounts *corpus;
    uint16_t *owners; // for each word, the number of its thread, from 1; or 0 if it is not wanted
    DocumentVisit *visit;
    void *context;
} Pass;

// Visits the documents of the current block, with the words of one thread.
static void visit_block(const Pass *pass, int owner) {
    const WeightedCounts *corpus = pass->corpus;
    uint32_t topics[MOST_TOPICS], words[CELLS_A_VISIT];
    double weights[MOST_TOPICS], counts[CELLS_A_VISIT];
    WeightedDocument own = {0, 0, words, topics, counts, weights, 0};
    for (Document document = {0}, sparse = {0};
         documents_next(&corpus->counts, &document) && documents_next(&corpus->weights, &sparse);) {
        own.topic_count = list_topics(&sparse, corpus->K, topics, weights);
        own.length = (double)document.length;
        for (size_t start = 0; start < document.size; start += CELLS_A_VISIT) {
            size_t taken = 0; // The loop has no branch, since it would often be mispredicted.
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
    int threads = thread_count();
    Pass pass = {corpus, allocate(corpus->words.count, sizeof(uint16_t)), visit, context};
    for (size_t j = 0; j < corpus->words.count; j++)
        pass.owners[j] = (uint16_t)(is_wanted[j] ? j / WORDS_A_STRIPE % (size_t)threads + 1 : 0);
    while (read_block(corpus)) {
#pragma omp parallel for num_threads(threads)
        for (int owner = 1; owner <= threads; owner++)
            visit_block(&pass, owner);
    }
    free(pass.owners);
}
