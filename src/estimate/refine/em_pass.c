#include "estimate/refine/em_pass.h"

#include "base/memory.h"
#include "numeric/fast_log.h"

// The sums of a pass: two totals, the evidence's own, and then two arrays of `width`.
enum { LIKELIHOOD, LOG_PRIOR, EVIDENCE, TOPIC_TOKENS = EVIDENCE + EVIDENCE_TOTALS };

// The same for every block of a pass, as rows that are zero past K.
typedef struct {
    const EmPass *pass;
    float pseudo_counts[MOST_WIDTH], unscale[MOST_WIDTH], present[MOST_WIDTH];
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
// the same however the corpus is split, and a copy of a document gives nothing away.
VECTORISED static void hold_out(const uint32_t *restrict words, float *restrict counts, size_t size,
                                float *restrict held) {
    uint32_t seed = 0;
    for (size_t i = 0; i < size; i++)
        seed += words[i] * words[i] + 1;
    for (size_t i = 0; i < size; i++) {
        uint32_t bits = (words[i] + seed * 0x85ebca6bU) * 0x9e3779b1U;
        bits = (bits ^ bits >> 15) * 0xc2b2ae35U;
        float share = counts[i] / 16 + (float)(int32_t)(bits >> 16) / 65536;
        held[i] = (share + 0x1p23F) - 0x1p23F; // to the nearest whole number, and then down
        held[i] -= (float)(held[i] > share);
        counts[i] -= held[i];
    }
}

#define FOR_LANES(k, width)                                                                        \
    for (size_t first_ = 0; first_ < (width); first_ += 8)                                         \
    _Pragma("omp simd") for (size_t k = first_; (k) < first_ + 8; (k)++)

static inline __attribute__((always_inline)) float row_sum(const float *row, size_t width) {
    float lanes[8] = {0};
    FOR_LANES(k, width) lanes[k - first_] += row[k];
    return ((lanes[0] + lanes[4]) + (lanes[1] + lanes[5])) +
           ((lanes[2] + lanes[6]) + (lanes[3] + lanes[7]));
}

// Sets `weights` to where the E step is taken, and `scaled` to the same for unnormalised topics.
// Returns the log prior there.
VECTORISED static float choose_weights(const Visitor *visitor, float *restrict state,
                                       float *restrict weights, float *restrict scaled) {
    const EmPass *pass = visitor->pass;
    size_t width = pass->kernel.width;
    float *now = state, *before = state + width, terms[MOST_WIDTH], momentum = pass->momentum;
    if (pass->rewinds)
        memcpy(now, before, width * sizeof *now);
    if (now[0] == 0)
        memcpy(now, visitor->present, width * sizeof *now); // the first pass
    FOR_LANES(k, width) {
        weights[k] = pushed_on(now[k], before[k], momentum);
        before[k] = now[k];
    }
    float share = 1 / row_sum(weights, width);
    FOR_LANES(k, width) {
        weights[k] *= share;
        scaled[k] = weights[k] * visitor->unscale[k];
        terms[k] = visitor->pseudo_counts[k] * fast_log(weights[k]);
    }
    return row_sum(terms, width);
}

// Turns `pull` into the document's tokens in each topic.
VECTORISED static void update_weights(const Visitor *visitor, const float *restrict scaled,
                                      float *restrict pull, float *restrict state,
                                      double *restrict topic_tokens) {
    size_t width = visitor->pass->kernel.width;
    FOR_LANES(k, width) {
        pull[k] *= scaled[k];
        topic_tokens[k] += pull[k];
        state[k] = pull[k] + visitor->pseudo_counts[k];
    }
    float share = 1 / row_sum(state, width);
    FOR_LANES(k, width) state[k] *= share;
}

static Evidence evidence_in(double *sums, size_t width) {
    return (Evidence){sums + EVIDENCE, sums + TOPIC_TOKENS + width};
}

static void visit_block(const Block *block, const Sums *partial, const void *context) {
    const Visitor *visitor = context;
    const EmPass *pass = visitor->pass;
    size_t width = pass->kernel.width, cell_count = block->starts[block->documents];
    _Alignas(64) float weights[MOST_WIDTH], scaled[MOST_WIDTH], pull[MOST_WIDTH];
    Cells cells = block_cells(block);
    to_rows(pass, cells.words, cells.counts, cell_count + BLOCK_PADDING);
    float *held = reallocate(NULL, pass->holds_out ? cell_count : 0, sizeof *held);
    Evidence evidence = evidence_in(partial->doubles, width);
    for (size_t i = 0; i < block->documents; i++) {
        size_t first = block->starts[i];
        SparseDocument document = {cells.words + first, cells.counts + first,
                                   block->starts[i + 1] - first};
        float *state = block->state + i * em_state_width(&pass->kernel);
        if (!document.size)
            continue;
        for (size_t k = 0; k < 2 * width; k += 16)
            __builtin_prefetch(state + 2 * width + k, 1); // the next one's
        if (pass->holds_out)
            hold_out(document.words, cells.counts + first, document.size, held);
        partial->doubles[LOG_PRIOR] += choose_weights(visitor, state, weights, scaled);
        partial->doubles[LIKELIHOOD] +=
            pass->kernel.step(&document, pass->topics->trial, width, scaled, pull,
                              pass->fits_topics ? partial->floats : NULL);
        update_weights(visitor, scaled, pull, state, partial->doubles + TOPIC_TOKENS);
        if (!pass->tests_priors)
            continue;
        weigh_pseudo_counts(&pass->priors, visitor->pseudo_counts, pull, &evidence);
        if (pass->holds_out)
            weigh_shape(&pass->priors, pass->topics,
                        &(SparseDocument){document.words, held, document.size}, state, pass->tokens,
                        &evidence);
    }
    free(held);
}

PassResult run_em_pass(Corpus *corpus, const EmPass *pass) {
    const TopicTable *topics = pass->topics;
    Visitor visitor = {.pass = pass};
    for (size_t k = 0; k < topics->K; k++) {
        visitor.pseudo_counts[k] = (float)pass->priors.pseudo_counts[k];
        visitor.unscale[k] = (float)(1 / topics->sums[k]);
        visitor.present[k] = 1;
    }
    Sums total = {.double_count = TOPIC_TOKENS + 2 * topics->width,
                  topics->credit,
                  pass->fits_topics ? topics->active * topics->width : 0};
    double *sums = total.doubles = allocate(total.double_count, sizeof *sums);
    corpus_add_up(corpus, visit_block, &visitor, &total);
    return (PassResult){sums[LIKELIHOOD], sums[LOG_PRIOR], sums + TOPIC_TOKENS,
                        evidence_in(sums, topics->width), sums};
}
