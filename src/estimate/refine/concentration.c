#include "estimate/refine/concentration.h"

#include "base/cpu.h"
#include "numeric/float_rows.h"
#include "numeric/fresh_draws.h"
#include "numeric/matrix.h"

// Cells that are gathered from documents, a chunk at a time.
enum { CHUNK = 256 };
typedef struct {
    float counts[CHUNK], chances[CHUNK], draws[CHUNK];
    size_t size;
} Chunk;

typedef struct {
    const EStep *step;
    bool has_topics;
    float share; // of the corpus's frequencies, that the active words hold
} Search;

static Search search_for(const EStep *step, bool has_topics) {
    double share = 0;
    for (size_t row = 0; row < step->topics->active; row++)
        share += step->topics->frequencies[row];
    return (Search){step, has_topics, (float)share};
}

// The values that are tried rise by a factor of 2 from 1.
enum { TRIALS = 21 };

static double trial_value(double trial) {
    return exp2(trial);
}

VECTORISED static float chance_in_topics(const TopicTable *topics, const float *scaled_weights,
                                         uint32_t word) {
    _Alignas(64) float terms[MOST_WIDTH];
    const float *rates = topics->lookahead + word * topics->width;
    FOR_LANES(k, topics->width) terms[k] = rates[k] * scaled_weights[k];
    return row_sum(terms, topics->width);
}

static void try_chunk(Chunk *chunk, double *likelihoods) {
    for (size_t trial = 0; trial < TRIALS; trial++)
        likelihoods[trial] +=
            fresh_draws_and_likelihood(chunk->counts, chunk->chances, chunk->size,
                                       (float)trial_value((double)trial), chunk->draws);
    chunk->size = 0;
}

// A word that a document has once is as likely at any α, so only the repeated are looked at.
static void try_block(const Block *block, const Sums *partial, const void *context) {
    const Search *search = context;
    const EStep *step = search->step;
    const TopicTable *topics = step->topics;
    Cells cells = active_cells(block, step);
    Chunk chunk = {.size = 0};
    _Alignas(64) float scaled[MOST_WIDTH] = {0};
    for (size_t i = 0; i < block->documents; i++) {
        SparseDocument document = document_at(block, step, cells, i);
        if (!document.size || !is_tested(step, &document))
            continue;
        for (size_t k = 0; search->has_topics && k < topics->K; k++)
            scaled[k] = state_at(block, step, i)->weights[k] / (float)topics->sums[k];
        double tokens = 0, words = 0;
        for (size_t cell = 0; cell < document.size; cell++) {
            float count = document.counts[cell];
            uint32_t word = document.words[cell];
            tokens += count;
            words += count > 0;
            if (count <= 1)
                continue;
            chunk.counts[chunk.size] = count;
            chunk.chances[chunk.size++] =
                fmaxf(LEAST_CHANCE, search->has_topics ? chance_in_topics(topics, scaled, word)
                                                       : topics->frequencies[word] / search->share);
            if (chunk.size == CHUNK)
                try_chunk(&chunk, partial->doubles);
        }
        for (size_t trial = 0; tokens > 0 && trial < TRIALS; trial++)
            partial->doubles[trial] +=
                concentration_terms(tokens, words, trial_value((double)trial));
    }
    try_chunk(&chunk, partial->doubles);
}

double likeliest_concentration(Corpus *corpus, const EStep *step, bool has_topics) {
    double likelihoods[TRIALS] = {0};
    Search search = search_for(step, has_topics);
    corpus_add_up(corpus, try_block, &search, &(Sums){likelihoods, .double_count = TRIALS});
    size_t best = vector_argmax(likelihoods, TRIALS);
    if (best + 1 == TRIALS)
        return HUGE_VAL;
    if (best == 0)
        return trial_value(0);
    // The top of the parabola through the best trial and its neighbours.
    double before = likelihoods[best] - likelihoods[best - 1],
           after = likelihoods[best] - likelihoods[best + 1];
    return trial_value((double)best + (before - after) / (2 * (before + after)));
}

enum { LIKELIHOOD, CONSTANT, DRAWS, SUMS };

static void fit_block(const Block *block, const Sums *partial, const void *context) {
    const Search *search = context;
    const EStep *step = search->step;
    Cells cells = active_cells(block, step);
    Chunk chunk = {.size = 0};
    for (size_t i = 0; i < block->documents; i++) {
        SparseDocument document = document_at(block, step, cells, i);
        double tokens = 0, words = 0, draws = 0;
        for (size_t first = 0; first < document.size; first += CHUNK) {
            size_t size = smaller(CHUNK, document.size - first);
            for (size_t cell = 0; cell < size; cell++)
                chunk.chances[cell] =
                    step->topics->frequencies[document.words[first + cell]] / search->share;
            partial->doubles[LIKELIHOOD] += fresh_draws_and_likelihood(
                document.counts + first, chunk.chances, size, document.concentration, chunk.draws);
            for (size_t cell = 0; cell < size; cell++) {
                tokens += document.counts[first + cell];
                words += document.counts[first + cell] > 0;
                draws += chunk.draws[cell];
            }
        }
        partial->doubles[DRAWS] += draws;
        if (tokens > 0)
            partial->doubles[CONSTANT] +=
                count_terms(document.counts, document.size) +
                concentration_terms(tokens, words, document.concentration);
    }
}

SingleTopic fit_single_topic(Corpus *corpus, const EStep *step) {
    double sums[SUMS] = {0};
    Search search = search_for(step, false);
    corpus_add_up(corpus, fit_block, &search, &(Sums){sums, .double_count = SUMS});
    return (SingleTopic){sums[LIKELIHOOD], sums[CONSTANT], sums[DRAWS]};
}
