#include "estimate/refine/e_step.h"

#include "base/memory.h"
#include "numeric/float_rows.h"
#include "numeric/random.h"

// The sums of a step: two totals, those for the priors, and then two arrays of `width`.
enum { LIKELIHOOD, LOG_PRIOR, PRIOR_STATISTICS, TOPIC_TOKENS = PRIOR_STATISTICS + PRIOR_TOTALS };

// What the visits to all blocks share.
typedef struct {
    const EStep *step;
    DocumentModel model;
    size_t weight_steps;
} StepContext;

// Numbers the words by their rows, and clears the counts of those that are not active.
VECTORISED static void to_rows(const EStep *step, uint32_t *restrict words, float *restrict counts,
                               size_t size) {
    const uint32_t *restrict rows = step->rows, active = (uint32_t)step->topics->active;
    for (size_t i = 0; i < size; i++)
        words[i] = rows[words[i]];
    for (size_t i = 0; i < size; i++) {
        counts[i] *= (float)(words[i] < active);
        words[i] = words[i] < active ? words[i] : 0;
    }
}

VECTORISED static uint32_t hash_of_words(const uint32_t *words, size_t size) {
    uint32_t hash = 0;
    for (size_t i = 0; i < size; i++)
        hash += words[i] * words[i] + 1;
    return hash;
}

bool is_tested(const EStep *step, const SparseDocument *document) {
    return random_fraction(1, hash_of_words(document->words, document->size)) < step->tested_share;
}

// Which tokens are held out depends on the document's content alone, not on its place, so it is
// the same however the corpus is split, and a copy of a document gives nothing away. Returns false
// for a document outside the `tested` share, which keeps all of its tokens.
VECTORISED static bool hold_out(const uint32_t *restrict words, float *restrict counts, size_t size,
                                double tested, float *restrict held_out) {
    uint32_t seed = hash_of_words(words, size);
    if (random_fraction(1, seed) >= tested)
        return false;
    for (size_t i = 0; i < size; i++) {
        uint32_t bits = (words[i] + seed * 0x85ebca6bU) * 0x9e3779b1U;
        bits = (bits ^ bits >> 15) * 0xc2b2ae35U;
        float share = counts[i] / HELD_OUT_ONE_IN + (float)(int32_t)(bits >> 16) / 65536;
        held_out[i] = (share + 0x1p23F) - 0x1p23F; // to the nearest whole number, and then down
        held_out[i] -= (float)(held_out[i] > share);
        counts[i] -= held_out[i];
    }
    return true;
}

Cells active_cells(const Block *block, const EStep *step) {
    Cells cells = block_cells(block);
    if (step->rows)
        to_rows(step, cells.words, cells.counts, block->starts[block->documents] + BLOCK_PADDING);
    return cells;
}

SparseDocument document_at(const Block *block, const EStep *step, Cells cells, size_t i) {
    size_t first = block->starts[i];
    return (SparseDocument){cells.words + first, cells.counts + first, block->starts[i + 1] - first,
                            (float)step->priors.concentration};
}

static StepContext context_of(const EStep *step) {
    const Priors *priors = &step->priors;
    StepContext shared = {step, .model = {step->kernel, step->topics->lookahead,
                                          .left_out = (float)priors->left_out,
                                          .response_share = (float)priors->response_share}};
    for (size_t k = 0; k < priors->K; k++) {
        shared.model.pseudo_counts[k] = (float)priors->pseudo_counts[k];
        shared.model.inverse_sums[k] = (float)(1 / step->topics->sums[k]);
    }
    return shared;
}

static void solve_block(const Block *block, const Sums *partial, const void *context) {
    const StepContext *shared = context;
    _Alignas(64) float tokens[MOST_WIDTH];
    Cells cells = active_cells(block, shared->step);
    (void)partial;
    for (size_t i = 0; i < block->documents; i++) {
        SparseDocument document = document_at(block, shared->step, cells, i);
        block_prefetch_next(block, i);
        if (document.size)
            solve_document(&shared->model, &document, state_at(block, shared->step, i),
                           shared->weight_steps, PASS_WEIGHT_TOLERANCE, tokens);
    }
}

void solve_documents(Corpus *corpus, const EStep *step, size_t most_steps) {
    StepContext shared = context_of(step);
    shared.weight_steps = most_steps;
    corpus_add_up(corpus, solve_block, &shared, &(Sums){0});
}

// Adds the document's tokens to each topic's, and returns the log prior of its lookahead weights.
VECTORISED static float add_document(const DocumentModel *model, const float *restrict lookahead,
                                     const float *restrict tokens, double *restrict topic_tokens) {
    _Alignas(64) float terms[MOST_WIDTH];
    FOR_LANES(k, model->kernel.width) {
        topic_tokens[k] += tokens[k];
        terms[k] = model->pseudo_counts[k] * fast_log(lookahead[k]);
    }
    return row_sum(terms, model->kernel.width);
}

static PriorStatistics statistics_in(double *sums, size_t width) {
    return (PriorStatistics){sums + PRIOR_STATISTICS, sums + TOPIC_TOKENS + width};
}

// Every token then counts, but the document as a whole has no more say than its fresh draws gave
// it.
static void restore_repeats(SparseDocument *document, float *counts, const DocumentState *state,
                            const Priors *priors) {
    double tokens = 0, draws = fmax(1, state->mass - priors->pseudo_total);
    for (size_t i = 0; i < document->size; i++)
        tokens += counts[i];
    for (size_t i = 0; i < document->size && tokens > draws; i++)
        counts[i] *= (float)(draws / tokens);
    document->concentration = 0;
}

static void visit_block(const Block *block, const Sums *partial, const void *context) {
    const StepContext *shared = context;
    const EStep *step = shared->step;
    size_t width = step->kernel.width, cell_count = block->starts[block->documents];
    _Alignas(64) float lookahead[MOST_WIDTH], tokens[MOST_WIDTH];
    Cells cells = active_cells(block, step);
    float *held_out = reallocate(NULL, step->holds_out ? cell_count : 0, sizeof *held_out);
    DocumentState *spare = reallocate(NULL, document_state_floats(&step->kernel), sizeof(float));
    PriorStatistics statistics = statistics_in(partial->doubles, width);
    for (size_t i = 0; i < block->documents; i++) {
        SparseDocument document = document_at(block, step, cells, i);
        DocumentState *state = block->state ? state_at(block, step, i) : spare;
        if (!document.size)
            continue;
        if (step->weight_steps)
            solve_document(&shared->model, &document, state, step->weight_steps,
                           PASS_WEIGHT_TOLERANCE, tokens);
        for (size_t k = 0; k < 2 * width; k += 16)
            __builtin_prefetch(state->weights + 2 * width + k, 1); // the next document's
        block_prefetch_next(block, i);
        if (step->rewinds)
            memcpy(state->weights, state->weights + width, width * sizeof(float));
        bool has_held = step->holds_out && hold_out(document.words, cells.counts + block->starts[i],
                                                    document.size, step->tested_share, held_out);
        if (step->restores_repeats)
            restore_repeats(&document, cells.counts + block->starts[i], state, &step->priors);
        StepResult result = step_document(&shared->model, &document, state, step->momentum,
                                          lookahead, tokens, partial->floats);
        partial->doubles[LIKELIHOOD] += result.likelihood;
        partial->doubles[LOG_PRIOR] +=
            add_document(&shared->model, lookahead, tokens, partial->doubles + TOPIC_TOKENS);
        if (!step->tests_priors)
            continue;
        add_pseudo_count_statistics(&step->priors, shared->model.pseudo_counts, tokens, &result,
                                    &statistics);
        if (has_held)
            add_shape_statistics(&step->priors, step->topics,
                                 &(SparseDocument){document.words, held_out, document.size, 0},
                                 state->weights, step->corpus_tokens, &statistics);
    }
    free(held_out);
    free(spare);
}

EStepResult e_step(Corpus *corpus, const EStep *step) {
    const TopicTable *topics = step->topics;
    StepContext shared = context_of(step);
    Sums total = {.double_count = TOPIC_TOKENS + 2 * topics->width,
                  topics->gradient,
                  topics->active * topics->width};
    double *sums = total.doubles = allocate(total.double_count, sizeof *sums);
    corpus_add_up(corpus, visit_block, &shared, &total);
    return (EStepResult){sums[LIKELIHOOD], sums[LOG_PRIOR], sums + TOPIC_TOKENS,
                         statistics_in(sums, topics->width), sums};
}
