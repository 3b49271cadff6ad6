#include "analyse/measures/perplexity.h"

#include <math.h>

#include "base/error.h"
#include "estimate/weights/methods.h"
#include "estimate/weights/weights.h"
#include "format/counts.h"
#include "numeric/matrix.h"
#include "numeric/random.h"

enum { STEPS = 30 };
static const double CORPUS_SHARE = 0.01, SCORING_PRIOR = 0.1, COMPLETION_PRIOR = 0.2;

static Topics mix_with_frequencies(const Topics *topics, const Names *words,
                                   const double *frequencies) {
    size_t K = topics->probabilities.columns, capacity = 0;
    Topics smoothed = {.names = names_copy(&topics->names), .probabilities.columns = K};
    for (size_t j = 0; j < words->count; j++) {
        if (frequencies[j] == 0)
            continue;
        uint32_t known = names_find_from(&topics->words, words, j);
        double *row = matrix_add_row(&smoothed.probabilities, &capacity);
        names_add_from(&smoothed.words, words, j);
        vector_fill(row, CORPUS_SHARE * frequencies[j], K);
        if (known != NO_NAME)
            vector_add_scaled(row, 1 - CORPUS_SHARE, matrix_row(&topics->probabilities, known), K);
    }
    return smoothed;
}

static Topics smoothed_by_counts(const Topics *topics, const char *path) {
    CountsReader *reader = counts_open(&path, 1);
    WordTotals totals = read_word_totals(reader);
    if (!totals.tokens)
        fail("%s has no words", path);
    double *frequencies = allocate(reader->words.count, sizeof *frequencies);
    for (size_t j = 0; j < reader->words.count; j++)
        frequencies[j] = (double)totals.words[j].count / (double)totals.tokens;
    Topics smoothed = mix_with_frequencies(topics, &reader->words, frequencies);
    counts_close(reader);
    word_totals_free(&totals);
    free(frequencies);
    return smoothed;
}

Topics smoothed_topics(const Topics *topics, const char *path) {
    if (path)
        return smoothed_by_counts(topics, path);
    double *frequencies = mixed_frequencies(topics);
    Topics smoothed = mix_with_frequencies(topics, &topics->words, frequencies);
    free(frequencies);
    return smoothed;
}

typedef struct {
    Weights weights;
    size_t capacity;
} Collector;

static void collect_weights(void *context, const Documents *block, const Matrix *weights) {
    Collector *collector = context;
    char spare[NUMBER_ROOM];
    size_t row = 0;
    for (Document document = {0}; documents_next(block, &document); row++) {
        const char *name = document_name(&document, spare);
        if (names_add(&collector->weights.documents, name, strlen(name)) + 1 != document.number)
            fail("two documents are named '%.60s'", name);
        vector_copy(matrix_add_row(&collector->weights.values, &collector->capacity),
                    matrix_row(weights, row), weights->columns);
    }
}

Weights scoring_weights(const Topics *smoothed, const char *path) {
    Collector collector = {.weights.values.columns = smoothed->probabilities.columns};
    CountsReader *reader = counts_open(&path, 1);
    infer_weights(counts_as_source(reader), smoothed,
                  &(InferPlan){INFER_LIKELIHOOD, SCORING_PRIOR, STEPS, .sink = collect_weights,
                               .context = &collector});
    counts_close(reader);
    return collector.weights;
}

typedef struct {
    const Topics *topics;
    FloatTopics floats;
    PaddedDocument seen;
    gsl_rng *generator;
    double log_likelihood;
    uint64_t scored;
} Scorer;

static void score_document(Scorer *scorer, const Document *document) {
    const Matrix *A = &scorer->topics->probabilities;
    SparseDocument seen = pad_document(&scorer->seen, document);
    uint64_t *held_out = allocate(document->size, sizeof *held_out);
    double weights[MOST_TOPICS];
    for (size_t i = 0; i < document->size; i++) {
        held_out[i] = draw_binomial(scorer->generator, 0.5, document->counts[i]);
        scorer->seen.counts[i] = (float)(document->counts[i] - held_out[i]);
    }
    stepped_weights(&scorer->floats, &seen, COMPLETION_PRIOR, STEPS, weights);
    for (size_t i = 0; i < document->size; i++) {
        scorer->log_likelihood +=
            (double)held_out[i] *
            log(vector_dot(weights, matrix_row(A, document->words[i]), A->columns));
        scorer->scored += held_out[i];
    }
    free(held_out);
}

Completion complete_documents(const Topics *smoothed, const char *path, uint64_t seed) {
    Scorer scorer = {smoothed, float_topics(&smoothed->probabilities),
                     .generator = random_new(seed, 0)};
    CountsReader *reader = counts_open(&path, 1);
    KnownWords known = {.topics = smoothed};
    Documents block = {0};
    uint64_t unknown = 0;
    while (counts_read(reader, &block)) {
        documents_recount(&block);
        keep_known_words(&known, &reader->words, &block);
        unknown += documents_recount(&block);
        for (Document document = {0}; documents_next(&block, &document);)
            score_document(&scorer, &document);
    }
    documents_free(&block);
    counts_close(reader);
    gsl_rng_free(scorer.generator);
    void *const arrays[] = {known.rows, scorer.floats.table, scorer.seen.words, scorer.seen.counts};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    return (Completion){scorer.scored ? exp(-scorer.log_likelihood / (double)scorer.scored) : NAN,
                        scorer.scored, unknown};
}
