#include "estimate/spectral/scree.h"

#include <math.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "estimate/tuning.h"
#include "numeric/eigen.h"
#include "numeric/random.h"

static void add_counts(const Block *block, const Sums *partial, const void *context) {
    (void)context;
    Cells cells = block_cells(block);
    for (size_t cell = 0; cell < block->starts[block->documents]; cell++)
        partial->doubles[cells.words[cell]] += cells.counts[cell];
}

typedef struct {
    Corpus *shuffled;
    Sampler pool;
    Draws draws;
    gsl_rng *generator;
} Shuffler;

static void redraw_block(const Block *block, void *context) {
    Shuffler *shuffler = context;
    Draws *draws = &shuffler->draws;
    Cells cells = block_cells(block);
    for (size_t i = 0; i < block->documents; i++) {
        uint64_t tokens = 0;
        for (size_t cell = block->starts[i]; cell < block->starts[i + 1]; cell++)
            tokens += (uint64_t)cells.counts[cell];
        draw_words(&shuffler->pool, shuffler->generator, tokens, draws);
        corpus_add(shuffler->shuffled, draws->words, draws->counts, draws->size, block->lengths[i]);
        draws_clear(draws);
    }
}

// Makes a corpus like this one but with a single topic, to show what noise alone looks like. Each
// document keeps its length and its number of tokens, and draws those from the words of all
// documents together. The new corpus has what is left of the first one's memory budget.
static Corpus *shuffled_corpus(Corpus *corpus, uint64_t seed) {
    size_t p = corpus_word_count(corpus);
    double *counts = allocate(p, sizeof *counts);
    corpus_add_up(corpus, add_counts, NULL, &(Sums){counts, .double_count = p});
    Shuffler shuffler = {corpus_new(corpus_spare_budget(corpus)), sampler_new(counts, p, 1),
                         draws_new(p), random_new(seed, rank_number())};
    corpus_walk(corpus, redraw_block, &shuffler);
    corpus_finish(shuffler.shuffled, p);
    sampler_free(&shuffler.pool);
    draws_free(&shuffler.draws);
    gsl_rng_free(shuffler.generator);
    free(counts);
    return shuffler.shuffled;
}

static double *eigenvalues_to(double tolerance, const Operator *matrix, size_t count) {
    Eigenpairs pairs = leading_eigenpairs(matrix, count, tolerance);
    matrix_free(&pairs.vectors);
    return pairs.values;
}

static double *gram_eigenvalues(Gram *gram, size_t count, double tolerance,
                                double rough_tolerance) {
    Operator G = gram_operator(gram);
    Eigenpairs pairs;
    if (!gram_rough_pairs(gram, count, rough_tolerance, &pairs))
        return eigenvalues_to(tolerance, &G, count);
    matrix_free(&pairs.vectors);
    return pairs.values;
}

// Finds the knee as Kneedle does (Satopää et al., 2011). It leaves out the first value, scales both
// axes to [0, 1], and draws the chord from the second value to the last. The point farthest below
// the chord is the first that is noise. Returns how many values come before it.
static size_t find_knee(const double *values, size_t count) {
    size_t knee = 1;
    double depth = 0;
    if (count < LEAST_VALUES_FOR_A_KNEE || values[1] <= values[count - 1])
        return larger(count, 2) - 1;
    for (size_t i = 2; i < count; i++) {
        double x = (double)(i - 1) / (double)(count - 2),
               y = (values[i] - values[count - 1]) / (values[1] - values[count - 1]);
        if (1 - x - y <= depth)
            continue;
        depth = 1 - x - y;
        knee = i;
    }
    return depth > 0 ? knee : count - 1; // no bend: the knee lies further on
}

// The shuffled corpus has one topic, so its second eigenvalue is the greatest that noise makes.
static double noise_level(Gram *gram, const GramOptions *options, uint64_t seed) {
    krylov_free(&gram->rough_basis); // to make room for the shuffled corpus's
    Corpus *shuffled = shuffled_corpus(gram->corpus, seed);
    Gram null = gram_new(shuffled, &(GramOptions){gram->scale, options->document_weights});
    null.rough_keys = gram->rough_keys;
    double *values = null.size > 1
                         ? gram_eigenvalues(&null, 2, NOISE_TOLERANCE, ROUGH_NOISE_TOLERANCE)
                         : NULL,
           noise = values ? values[1] : 0;
    free(values);
    gram_free(&null);
    corpus_free(shuffled);
    return noise;
}

static size_t count_above(const double *values, size_t count, double cutoff) {
    size_t above = 0;
    while (above < count && values[above] > cutoff)
        above++;
    return above;
}

static size_t count_topics_above(double noise, const Gram *gram, const double *values,
                                 size_t count) {
    double least = least_topic_eigenvalue(noise, values[0], gram_rounding(gram));
    return larger(1, count_above(values, count, least));
}

Scree find_scree(Gram *gram, const SpectralOptions *options) {
    Scree scree = {.count = smaller(options->most_topics + 1, gram->size)};
    const double *values = scree.values =
        gram_eigenvalues(gram, scree.count, SCREE_TOLERANCE, ROUGH_SCREE_TOLERANCE);
    scree.knee = find_knee(values, scree.count);
    scree.noise = noise_level(gram, &options->gram, options->seed);
    scree.above_noise = count_topics_above(scree.noise, gram, values, scree.count);
    scree.K = automatic_topic_count(scree.knee, scree.above_noise, scree.count, gram->size);
    scree.faint =
        scree.K > 1 && scree.K < scree.count && values[scree.K - 1] < CLEAR_DROP * values[scree.K];
    return scree;
}

void warn_if_past_noise(Gram *gram, const SpectralOptions *options, const Scree *scree,
                        const double *values, size_t K) {
    if (K < 2)
        return;
    double noise = scree->count ? scree->noise : noise_level(gram, &options->gram, options->seed);
    size_t above = count_topics_above(noise, gram, values, K);
    if (!is_well_past_noise(K, above))
        return;
    if (above == 1)
        warning("K=%zu, but no topics stand above the noise, so these may be accidents; "
                "'tts-eval stability' tests them",
                K);
    else
        warning("K=%zu is well past the %zu topics that stand above the noise, so some may be "
                "accidents or splits; try a smaller -k, or test them with 'tts-eval stability'",
                K, above);
}

void warn_if_faint(const Scree *scree) {
    if (scree->faint)
        warning("the knee at K=%zu is faint: the eigenvalues fall smoothly there, so try other "
                "values of K too",
                scree->K);
}

static double *singular_values(Gram *gram, size_t count) {
    Operator squared = uncorrected_operator(gram);
    double *values = eigenvalues_to(SCREE_TOLERANCE, &squared, count);
    for (size_t i = 0; i < count; i++)
        values[i] = sqrt(fmax(values[i], 0));
    return values;
}

static CutoffEstimate estimate_by(double cutoff, const double *values, size_t count) {
    return (CutoffEstimate){cutoff, count_above(values, count, cutoff)};
}

void add_paper_estimates(Scree *scree, Gram *gram, const SpectralOptions *options, double words) {
    if (!has_paper_gram(options))
        return;
    double n = gram->n, N = gram->N, p = fmax(words, (double)gram->size),
           log_size = log(fmax(n, p));
    scree->singular_values = singular_values(gram, scree->count);
    scree->by_eigenvalues =
        estimate_by(options->eigenvalue_constant * log_size * sqrt(n * log_size / N), scree->values,
                    scree->count);
    scree->by_singular_values = estimate_by(options->singular_constant * sqrt(n * log(n + p) / N),
                                            scree->singular_values, scree->count);
}

void scree_free(Scree *scree) {
    free(scree->values);
    free(scree->singular_values);
}
