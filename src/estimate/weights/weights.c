#include "estimate/weights/weights.h"

#include <math.h>

#include "base/threads.h"
#include "estimate/tuning.h"
#include "estimate/weights/methods.h"
#include "numeric/matrix.h"

void keep_known_words(KnownWords *known, const Names *words, Documents *block) {
    const Matrix *A = &known->topics->probabilities;
    if (block->renews_words)
        known->count = 0;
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
    if (!room->words || size + MIXTURE_PADDING > room->capacity) {
        room->words =
            grow_zeroed(room->words, &room->capacity, size + MIXTURE_PADDING, sizeof *room->words);
        free(room->counts);
        room->counts = allocate(room->capacity, sizeof *room->counts);
    }
    memcpy(room->words, document->words, size * sizeof *room->words);
    for (size_t i = 0; i < size; i++)
        room->counts[i] = (float)(int64_t)document->counts[i];
    return (SparseDocument){room->words, room->counts, size, 0};
}

double *mixed_frequencies(const Topics *topics) {
    const Matrix *A = &topics->probabilities;
    double *frequencies = allocate(A->rows, sizeof *frequencies);
    // The shares fall short of 1 by more than their rounding if topics were cut from the table.
    double total = topics->shares ? vector_sum(topics->shares, A->columns) : 1,
           scale = total > 0 && total < 1 - 1e-6 ? 1 / total : 1;
    for (size_t j = 0; j < A->rows; j++) {
        if (topics->shares)
            frequencies[j] = scale * vector_dot(matrix_row(A, j), topics->shares, A->columns);
        if (frequencies[j] == 0)
            frequencies[j] = vector_sum(matrix_row(A, j), A->columns) / (double)A->columns;
    }
    return frequencies;
}

int default_infer_method(const Topics *topics, bool has_prior) {
    return prefers_fitted_weights(topics->rule.pseudo_counts != NULL, has_prior) ? INFER_AS_FITTED
                                                                                 : INFER_LIKELIHOOD;
}

struct WeightSolver {
    const InferPlan *plan;
    size_t K;
    float concentration;
    FloatTopics floats;
    DocumentModel model;
    LeastSquares squares;
};

WeightSolver *weight_solver_new(const Topics *topics, const InferPlan *plan) {
    WeightSolver *solver = allocate(1, sizeof *solver);
    solver->plan = plan;
    solver->K = topics->probabilities.columns;
    if (plan->method == INFER_LEAST_SQUARES)
        solver->squares = least_squares_new(&topics->probabilities, plan->frequencies);
    else
        solver->floats = float_topics(&topics->probabilities);
    if (plan->method == INFER_AS_FITTED) {
        solver->model = fitted_model(&solver->floats, &topics->rule);
        solver->concentration = (float)topics->rule.concentration;
    }
    return solver;
}

void weight_solver_free(WeightSolver *solver) {
    least_squares_free(&solver->squares);
    free(solver->floats.table);
    free(solver);
}

const FloatTopics *solver_topics(const WeightSolver *solver) {
    return &solver->floats;
}

static bool solve(const WeightSolver *solver, const SparseDocument *document, uint64_t length,
                  double *weights) {
    const InferPlan *plan = solver->plan;
    if (plan->method == INFER_LEAST_SQUARES)
        return least_squares_weights(&solver->squares, document, (double)length, weights);
    if (plan->method == INFER_AS_FITTED)
        return fitted_weights(&solver->model, document, weights);
    if (!plan->fixed_steps)
        return likelihood_weights(&solver->floats, document, plan->prior, weights);
    stepped_weights(&solver->floats, document, plan->prior, plan->fixed_steps, weights);
    return true;
}

Matrix solve_weights(const WeightSolver *solver, const Documents *block, InferSummary *summary) {
    InferSummary sums = *summary; // a copy, so that threads share no cache line
    PaddedDocument padded = {0};
    Matrix rows = matrix_new(block->count, solver->K);
    double *weights = rows.values;
    for (Document document = {0}; documents_next(block, &document); weights += solver->K) {
        SparseDocument cells = pad_document(&padded, &document);
        cells.concentration = solver->concentration;
        if (cells.size)
            sums.unconverged += !solve(solver, &cells, document.length, weights);
        else
            vector_fill(weights, NAN, solver->K);
        sums.documents++;
        sums.without_words += isnan(*weights) != 0;
        sums.known_tokens += document_tokens(&document);
    }
    *summary = sums;
    free(padded.words);
    free(padded.counts);
    return rows;
}

void infer_summary_add(InferSummary *sum, const InferSummary *part) {
    sum->documents += part->documents;
    sum->without_words += part->without_words;
    sum->unconverged += part->unconverged;
    sum->tokens += part->tokens;
    sum->known_tokens += part->known_tokens;
}

typedef struct {
    Documents block;
    Matrix weights;
    InferSummary summary;
} Worker;

typedef struct {
    DocumentSource source;
    WeightSolver *solver;
    KnownWords known;
    Worker *workers;
} Inference;

static bool take_block(void *context, size_t number) {
    Inference *inference = context;
    Worker *worker = &inference->workers[number];
    if (!inference->source.next(inference->source.context, &worker->block))
        return false;
    uint64_t tokens = 0;
    for (size_t i = 0; i < worker->block.cells; i++)
        tokens += worker->block.counts[i];
    worker->summary.tokens += tokens;
    keep_known_words(&inference->known, inference->source.words, &worker->block);
    return true;
}

static void solve_block(void *context, size_t number) {
    const Inference *inference = context;
    Worker *worker = &inference->workers[number];
    worker->weights = solve_weights(inference->solver, &worker->block, &worker->summary);
}

static void deliver_block(void *context, size_t number) {
    Inference *inference = context;
    Worker *worker = &inference->workers[number];
    const InferPlan *plan = inference->solver->plan;
    plan->sink(plan->context, &worker->block, &worker->weights);
    matrix_free(&worker->weights);
}

InferSummary infer_weights(DocumentSource source, const Topics *topics, const InferPlan *plan) {
    static const OrderedWork steps = {take_block, solve_block, deliver_block};
    size_t workers = (size_t)thread_count();
    Inference inference = {source,
                           weight_solver_new(topics, plan),
                           {.topics = topics},
                           allocate(workers, sizeof(Worker))};
    run_in_order(&steps, &inference, workers);
    InferSummary summary = {0};
    for (Worker *worker = inference.workers; worker < inference.workers + workers; worker++) {
        infer_summary_add(&summary, &worker->summary);
        documents_free(&worker->block);
    }
    weight_solver_free(inference.solver);
    free(inference.known.rows);
    free(inference.workers);
    return summary;
}
