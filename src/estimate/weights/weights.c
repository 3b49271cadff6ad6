#include "estimate/weights/weights.h"

#include <math.h>

#include "base/threads.h"
#include "estimate/tuning.h"
#include "estimate/weights/methods.h"
#include "numeric/matrix.h"

void keep_known_words(KnownWords *known, const Names *words, Documents *block) {
    const Matrix *A = &known->topics->probabilities;
    RESERVE(known->rows, known->capacity, words->count);
    for (; known->count < words->count; known->count++) {
        uint32_t row = names_find_from(&known->topics->words, words, known->count);
        known->rows[known->count] =
            row != NO_NAME && vector_sum(matrix_row(A, row), A->columns) > 0 ? row : NO_NAME;
    }
    documents_renumber(block, known->rows);
}

SparseDocument pad_document(PaddedDocument *room, const Document *document) {
    size_t size = document->size;
    if (size + MIXTURE_PADDING > room->capacity) {
        room->words =
            grow_zeroed(room->words, &room->capacity, size + MIXTURE_PADDING, sizeof *room->words);
        free(room->counts);
        room->counts = allocate(room->capacity, sizeof *room->counts);
    }
    memcpy(room->words, document->words, size * sizeof *room->words);
    for (size_t i = 0; i < size; i++)
        room->counts[i] = (float)(int64_t)document->counts[i];
    return (SparseDocument){room->words, room->counts, size};
}

double *mixed_frequencies(const Topics *topics) {
    const Matrix *A = &topics->probabilities;
    double *frequencies = allocate(A->rows, sizeof *frequencies);
    for (size_t j = 0; j < A->rows; j++) {
        if (topics->shares)
            frequencies[j] = vector_dot(matrix_row(A, j), topics->shares, A->columns);
        if (frequencies[j] == 0)
            frequencies[j] = vector_sum(matrix_row(A, j), A->columns) / (double)A->columns;
    }
    return frequencies;
}

int default_infer_method(const Topics *topics, bool has_prior) {
    return prefers_fitted_weights(topics->rule.pseudo_counts != NULL, has_prior) ? INFER_AS_FITTED
                                                                                 : INFER_LIKELIHOOD;
}

typedef struct {
    Documents block;
    PaddedDocument padded;
    Matrix weights;
    InferSummary summary;
} Worker;

typedef struct {
    DocumentSource source;
    const InferPlan *plan;
    KnownWords known;
    FloatTopics floats;
    DocumentModel model;
    LeastSquares squares;
    Worker *workers;
    InferSummary summary;
} Inference;

static bool take_block(void *context, size_t number) {
    Inference *inference = context;
    Documents *block = &inference->workers[number].block;
    if (!inference->source.next(inference->source.context, block))
        return false;
    for (size_t i = 0; i < block->cells; i++)
        inference->summary.tokens += block->counts[i];
    keep_known_words(&inference->known, inference->source.words, block);
    return true;
}

static bool solve(const Inference *inference, const SparseDocument *document, uint64_t length,
                  double *weights) {
    const InferPlan *plan = inference->plan;
    if (plan->method == INFER_LEAST_SQUARES)
        return least_squares_weights(&inference->squares, document, (double)length, weights);
    if (plan->method == INFER_AS_FITTED)
        return fitted_weights(&inference->model, document, weights);
    if (!plan->fixed_steps)
        return likelihood_weights(&inference->floats, document, plan->prior, weights);
    stepped_weights(&inference->floats, document, plan->prior, plan->fixed_steps, weights);
    return true;
}

static void solve_block(void *context, size_t number) {
    const Inference *inference = context;
    Worker *worker = &inference->workers[number];
    InferSummary summary = {.documents = worker->block.count};
    worker->weights =
        matrix_new(worker->block.count, inference->known.topics->probabilities.columns);
    double *weights = worker->weights.values;
    for (Document document = {0}; documents_next(&worker->block, &document);
         weights += worker->weights.columns) {
        SparseDocument cells = pad_document(&worker->padded, &document);
        if (cells.size)
            summary.unconverged += !solve(inference, &cells, document.length, weights);
        else
            vector_fill(weights, NAN, worker->weights.columns);
        summary.without_words += isnan(*weights) != 0;
        summary.known_tokens += document_tokens(&document);
    }
    worker->summary = summary;
}

static void deliver_block(void *context, size_t number) {
    Inference *inference = context;
    Worker *worker = &inference->workers[number];
    inference->plan->sink(inference->plan->context, &worker->block, &worker->weights);
    inference->summary.documents += worker->summary.documents;
    inference->summary.without_words += worker->summary.without_words;
    inference->summary.unconverged += worker->summary.unconverged;
    inference->summary.known_tokens += worker->summary.known_tokens;
    matrix_free(&worker->weights);
}

InferSummary infer_weights(DocumentSource source, const Topics *topics, const InferPlan *plan) {
    static const OrderedWork steps = {take_block, solve_block, deliver_block};
    size_t workers = (size_t)thread_count();
    Inference inference = {
        source, plan, {.topics = topics}, .workers = allocate(workers, sizeof(Worker))};
    if (plan->method == INFER_LEAST_SQUARES)
        inference.squares = least_squares_new(&topics->probabilities, plan->frequencies);
    else
        inference.floats = float_topics(&topics->probabilities);
    if (plan->method == INFER_AS_FITTED)
        inference.model = fitted_model(&inference.floats, &topics->rule);
    run_in_order(&steps, &inference, workers);
    for (Worker *worker = inference.workers; worker < inference.workers + workers; worker++) {
        documents_free(&worker->block);
        free(worker->padded.words);
        free(worker->padded.counts);
    }
    least_squares_free(&inference.squares);
    free(inference.floats.table);
    free(inference.known.rows);
    free(inference.workers);
    return inference.summary;
}
