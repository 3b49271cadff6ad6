#include "estimate/refine/em_pass.h"

#include "base/memory.h"
#include "estimate/weights/settle.h"
#include "numeric/float_rows.h"
#include "numeric/random.h"

// The sums of a pass: two totals, the evidence's own, and then two arrays of `width`.
enum { LIKELIHOOD, LOG_PRIOR, EVIDENCE, TOPIC_TOKENS = EVIDENCE + EVIDENCE_TOTALS };

// The passes that follow make up for what this leaves undone.
static const float SETTLED_WEIGHTS = 1e-3F;

// A topic with less of a document than this hardly adds to the mixing there.
static const float SLIGHT_WEIGHT = 2e-3F;

typedef struct {
    const EmPass *pass;
    DocumentModel model;
    size_t settling_steps;
} Visitor;

VECTORISED static void to_rows(const EmPass *pass, uint32_t *restrict words, float *restrict counts,
                               size_t size) {
    const uint32_t *restrict rows = pass->rows, active = (uint32_t)pass->topics->active;
    for (size_t i = 0; i < size; i++)
        words[i] = rows[words[i]];
    for (size_t i = 0; i < size; i++) {
        counts[i] *= (float)(words[i] < active);
        words[i] = words[i] < active ? words[i] : 0;
    }
}

// Which tokens are held out depends on the document's content alone, not on its place, so it is
// the same however the corpus is split, and a copy of a document gives nothing away. Returns false
// for a document outside the `tested` share, which keeps all of its tokens.
VECTORISED static bool hold_out(const uint32_t *restrict words, float *restrict counts, size_t size,
                                double tested, float *restrict held) {
    uint32_t seed = 0;
    for (size_t i = 0; i < size; i++)
        seed += words[i] * words[i] + 1;
    if (random_fraction(1, seed) >= tested)
        return false;
    for (size_t i = 0; i < size; i++) {
        uint32_t bits = (words[i] + seed * 0x85ebca6bU) * 0x9e3779b1U;
        bits = (bits ^ bits >> 15) * 0xc2b2ae35U;
        float share = counts[i] / 16 + (float)(int32_t)(bits >> 16) / 65536;
        held[i] = (share + 0x1p23F) - 0x1p23F; // to the nearest whole number, and then down
        held[i] -= (float)(held[i] > share);
        counts[i] -= held[i];
    }
    return true;
}

static Cells active_cells(const Block *block, const EmPass *pass) {
    Cells cells = block_cells(block);
    if (pass->rows)
        to_rows(pass, cells.words, cells.counts, block->starts[block->documents] + BLOCK_PADDING);
    return cells;
}

static SparseDocument document_at(const Block *block, Cells cells, size_t i) {
    size_t first = block->starts[i];
    return (SparseDocument){cells.words + first, cells.counts + first,
                            block->starts[i + 1] - first};
}

static DocumentState *state_at(const Block *block, const EmPass *pass, size_t i) {
    return (DocumentState *)(block->state + i * document_state_floats(&pass->kernel));
}

static Visitor visitor_of(const EmPass *pass) {
    const Priors *priors = &pass->priors;
    Visitor visitor = {pass, .model = {pass->kernel, pass->topics->trial,
                                       .leaves_out = priors->leaves_out,
                                       .response_share = (float)priors->response_share}};
    for (size_t k = 0; k < priors->K; k++) {
        visitor.model.pseudo_counts[k] = (float)priors->pseudo_counts[k];
        visitor.model.unscale[k] = (float)(1 / pass->topics->sums[k]);
    }
    return visitor;
}

static void settle_block(const Block *block, const Sums *partial, const void *context) {
    const Visitor *visitor = context;
    _Alignas(64) float tokens[MOST_WIDTH];
    Cells cells = active_cells(block, visitor->pass);
    (void)partial;
    for (size_t i = 0; i < block->documents; i++) {
        SparseDocument document = document_at(block, cells, i);
        block_expect_next(block, i);
        if (document.size)
            settle_document(&visitor->model, &document, state_at(block, visitor->pass, i),
                            visitor->settling_steps, SETTLED_WEIGHTS, tokens);
    }
}

void settle_documents(Corpus *corpus, const EmPass *pass, size_t most_steps) {
    Visitor visitor = visitor_of(pass);
    visitor.settling_steps = most_steps;
    corpus_add_up(corpus, settle_block, &visitor, &(Sums){0});
}

// Adds the document's tokens to each topic's, and returns the log prior of its trial weights.
VECTORISED static float add_document(const DocumentModel *model, const float *restrict trial,
                                     const float *restrict tokens, double *restrict topic_tokens) {
    _Alignas(64) float terms[MOST_WIDTH];
    FOR_LANES(k, model->kernel.width) {
        topic_tokens[k] += tokens[k];
        terms[k] = model->pseudo_counts[k] * fast_log(trial[k]);
    }
    return row_sum(terms, model->kernel.width);
}

static Evidence evidence_in(double *sums, size_t width) {
    return (Evidence){sums + EVIDENCE, sums + TOPIC_TOKENS + width};
}

static void visit_block(const Block *block, const Sums *partial, const void *context) {
    const Visitor *visitor = context;
    const EmPass *pass = visitor->pass;
    size_t width = pass->kernel.width, cell_count = block->starts[block->documents];
    _Alignas(64) float trial[MOST_WIDTH], tokens[MOST_WIDTH];
    Cells cells = active_cells(block, pass);
    float *held = reallocate(NULL, pass->holds_out ? cell_count : 0, sizeof *held);
    DocumentState *spare = reallocate(NULL, document_state_floats(&pass->kernel), sizeof(float));
    Evidence evidence = evidence_in(partial->doubles, width);
    for (size_t i = 0; i < block->documents; i++) {
        SparseDocument document = document_at(block, cells, i);
        DocumentState *state = block->state ? state_at(block, pass, i) : spare;
        if (!document.size)
            continue;
        if (pass->settling_steps)
            settle_document(&visitor->model, &document, state, pass->settling_steps,
                            SETTLED_WEIGHTS, tokens);
        for (size_t k = 0; k < 2 * width; k += 16)
            __builtin_prefetch(state->weights + 2 * width + k, 1); // the next document's
        block_expect_next(block, i);
        if (pass->rewinds)
            memcpy(state->weights, state->weights + width, width * sizeof(float));
        bool has_held = pass->holds_out && hold_out(document.words, cells.counts + block->starts[i],
                                                    document.size, pass->tested_share, held);
        StepResult step = step_document(&visitor->model, &document, state, pass->momentum, trial,
                                        tokens, partial->floats);
        partial->doubles[LIKELIHOOD] += step.likelihood;
        partial->doubles[LOG_PRIOR] +=
            add_document(&visitor->model, trial, tokens, partial->doubles + TOPIC_TOKENS);
        if (!pass->tests_priors)
            continue;
        weigh_pseudo_counts(&pass->priors, visitor->model.pseudo_counts, tokens, &step, &evidence);
        if (has_held)
            weigh_shape(&pass->priors, pass->topics,
                        &(SparseDocument){document.words, held, document.size}, state->weights,
                        pass->corpus_tokens, &evidence);
    }
    free(held);
    free(spare);
}

PassResult run_em_pass(Corpus *corpus, const EmPass *pass) {
    const TopicTable *topics = pass->topics;
    Visitor visitor = visitor_of(pass);
    Sums total = {.double_count = TOPIC_TOKENS + 2 * topics->width,
                  topics->credit,
                  topics->active * topics->width};
    double *sums = total.doubles = allocate(total.double_count, sizeof *sums);
    corpus_add_up(corpus, visit_block, &visitor, &total);
    return (PassResult){sums[LIKELIHOOD], sums[LOG_PRIOR], sums + TOPIC_TOKENS,
                        evidence_in(sums, topics->width), sums};
}

static void add_mixing(const Block *block, const Sums *partial, const void *context) {
    const EmPass *pass = context;
    size_t K = pass->kernel.K, present[MOST_WIDTH] = {0};
    float tokens[MOST_WIDTH] = {0};
    for (size_t i = 0; i < block->documents; i++) {
        const DocumentState *state = state_at(block, pass, i);
        size_t count = 0;
        for (size_t k = 0; k < K; k++) {
            tokens[count] = state->weights[k] * state->mass - (float)pass->priors.pseudo_counts[k];
            present[count] = k;
            count += tokens[count] > SLIGHT_WEIGHT * state->mass;
        }
        for (size_t b = 1; b < count; b++)
            for (size_t a = 0; a < b; a++)
                partial->doubles[present[b] * K + present[a]] +=
                    choice_entropy(tokens[a], tokens[b]);
    }
}

Matrix mixing_in_documents(Corpus *corpus, const EmPass *pass) {
    size_t K = pass->kernel.K;
    Matrix mixing = matrix_new(K, K);
    corpus_add_up(corpus, add_mixing, pass, &(Sums){mixing.values, .double_count = K * K});
    return mixing;
}
