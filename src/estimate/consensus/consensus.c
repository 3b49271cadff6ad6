#include "estimate/consensus/consensus.h"

#include <math.h>

#include "base/log.h"
#include "base/memory.h"
#include "estimate/consensus/likeness.h"
#include "estimate/tuning.h"
#include "numeric/random.h"

static CompactFit compact_fit_new(size_t count, size_t K, bool has_shares) {
    return (CompactFit){count, allocate(count, sizeof(uint32_t)),
                        allocate(count * K, sizeof(float)),
                        has_shares ? allocate(K, sizeof(double)) : NULL};
}

static void compact_fit_free(CompactFit *fit) {
    free(fit->words);
    free(fit->probabilities);
    free(fit->shares);
}

void fit_set_add(FitSet *set, const Topics *topics) {
    const Matrix *A = &topics->probabilities;
    CompactFit fit = compact_fit_new(A->rows, A->columns, topics->shares);
    for (size_t j = 0; j < A->rows; j++)
        fit.words[j] = names_add_from(&set->words, &topics->words, j);
    for (size_t i = 0; i < A->rows * A->columns; i++)
        fit.probabilities[i] = (float)A->values[i];
    if (fit.shares)
        vector_copy(fit.shares, topics->shares, A->columns);
    set->K = A->columns;
    set->fits = reallocate(set->fits, set->count + 1, sizeof *set->fits);
    set->fits[set->count++] = fit;
}

void fit_set_free(FitSet *set) {
    for (size_t f = 0; f < set->count; f++)
        compact_fit_free(&set->fits[f]);
    free(set->fits);
    names_free(&set->words);
}

// ---- Contrasts in fewer rows than there are words ----

// Words that share a row have random signs, so what they add to each other's products averages out
// (Weinberger et al., "Feature hashing for large scale multitask learning").
typedef struct {
    size_t rows;
    uint32_t *word_rows;
    float *signs;
} Folding;

// The words are dealt out by falling frequency, so that no two of the heaviest share a row.
static Folding folding_new(const FitSet *set, size_t most_rows) {
    size_t p = set->words.count;
    Folding folding = {smaller(p, most_rows), allocate(p, sizeof(uint32_t)),
                       allocate(p, sizeof(float))};
    double *masses = allocate(p, sizeof *masses);
    for (const CompactFit *fit = set->fits; fit < set->fits + set->count; fit++)
        for (size_t j = 0; j < fit->count; j++) {
            float mass = 0;
#pragma omp simd reduction(+ : mass)
            for (size_t k = 0; k < set->K; k++)
                mass += fit->probabilities[j * set->K + k];
            masses[fit->words[j]] += mass;
        }
    uint32_t *order = names_ranked(&set->words, masses);
    gsl_rng *generator = random_new(0, 0);
    for (size_t rank = 0; rank < p; rank++) {
        folding.word_rows[order[rank]] = (uint32_t)(rank % folding.rows);
        folding.signs[order[rank]] = gsl_rng_uniform_int(generator, 2) ? 1 : -1;
    }
    gsl_rng_free(generator);
    free(order);
    free(masses);
    return folding;
}

static void folding_free(Folding *folding) {
    free(folding->word_rows);
    free(folding->signs);
}

static Contrasts folded_contrasts(const CompactFit *fit, size_t K, const Folding *folding) {
    Contrasts contrasts = contrasts_new(folding->rows, K);
    for (size_t j = 0; j < fit->count; j++)
        contrasts_add_word(&contrasts, folding->word_rows[fit->words[j]],
                           folding->signs[fit->words[j]], fit->probabilities + j * K);
    return contrasts;
}

// ---- The consensus ----

static size_t most_typical_fit(const Contrasts *contrasts, size_t count) {
    double *sums = allocate(count, sizeof *sums);
    for (size_t f = 0; f < count; f++)
        for (size_t g = 0; g < f; g++) {
            Matches matches = match_contrasts(&contrasts[f], &contrasts[g]);
            sums[f] += mean_score(&matches);
            sums[g] += mean_score(&matches);
            matches_free(&matches);
        }
    size_t best = vector_argmax(sums, count);
    free(sums);
    return best;
}

static bool all_have_shares(const FitSet *set) {
    bool found = true;
    for (size_t f = 0; f < set->count; f++)
        found &= set->fits[f].shares != NULL;
    return found;
}

// `totals` has the sum of each topic's weights over all the fits.
static void add_matched_topics(CompactFit *mean, const CompactFit *fit, const Matches *matches,
                               const double *totals) {
    size_t K = matches->K;
    float weights[MOST_TOPICS];
    for (size_t k = 0; k < K; k++) {
        weights[k] = (float)(consensus_weight(matches->scores[k]) / totals[k]);
        if (mean->shares)
            mean->shares[k] += weights[k] * fit->shares[matches->partners[k]];
    }
    for (size_t j = 0; j < fit->count; j++) {
        float *row = mean->probabilities + fit->words[j] * K;
        for (size_t k = 0; k < K; k++)
            row[k] += weights[k] * fit->probabilities[j * K + matches->partners[k]];
    }
}

// The weighted mean of the fits' topics, each matched to `target`. It has a row for every word.
static CompactFit matched_mean(const FitSet *set, const Contrasts *contrasts,
                               const Contrasts *target) {
    Matches *matches = allocate(set->count, sizeof *matches);
    double totals[MOST_TOPICS] = {0};
    for (size_t f = 0; f < set->count; f++) {
        matches[f] = match_contrasts(target, &contrasts[f]);
        for (size_t k = 0; k < set->K; k++)
            totals[k] += consensus_weight(matches[f].scores[k]);
    }
    CompactFit mean = compact_fit_new(set->words.count, set->K, all_have_shares(set));
    for (uint32_t j = 0; j < mean.count; j++)
        mean.words[j] = j;
    for (size_t f = 0; f < set->count; f++) {
        add_matched_topics(&mean, &set->fits[f], &matches[f], totals);
        matches_free(&matches[f]);
    }
    free(matches);
    return mean;
}

static CompactFit agreed_topics(const FitSet *set) {
    Folding folding = folding_new(set, CONSENSUS_ROWS);
    Contrasts *contrasts = allocate(set->count, sizeof *contrasts);
    for (size_t f = 0; f < set->count; f++)
        contrasts[f] = folded_contrasts(&set->fits[f], set->K, &folding);
    size_t start = most_typical_fit(contrasts, set->count);
    detail("fit %zu is the most like the rest", start + 1);
    CompactFit mean = matched_mean(set, contrasts, &contrasts[start]);
    for (size_t round = 1; round < CONSENSUS_ROUNDS; round++) {
        Contrasts target = folded_contrasts(&mean, set->K, &folding);
        compact_fit_free(&mean);
        mean = matched_mean(set, contrasts, &target);
        contrasts_free(&target);
    }
    for (size_t f = 0; f < set->count; f++)
        contrasts_free(&contrasts[f]);
    free(contrasts);
    folding_free(&folding);
    return mean;
}

// These figures are shown, so every word has a row of its own.
static void add_stability(const FitSet *set, const CompactFit *mean, double *stability) {
    Folding folding = folding_new(set, SIZE_MAX);
    Contrasts target = folded_contrasts(mean, set->K, &folding);
    for (size_t f = 0; f < set->count; f++) {
        Contrasts contrasts = folded_contrasts(&set->fits[f], set->K, &folding);
        Matches matches = match_contrasts(&target, &contrasts);
        vector_add_scaled(stability, 1 / (double)set->count, matches.scores, set->K);
        matches_free(&matches);
        contrasts_free(&contrasts);
    }
    contrasts_free(&target);
    folding_free(&folding);
}

static Topics as_topics(const FitSet *set, const CompactFit *mean, const uint32_t *order) {
    size_t K = set->K;
    Topics topics = {.names = default_topic_names(K), .probabilities = matrix_new(mean->count, K)};
    for (size_t j = 0; j < mean->count; j++) {
        names_add_from(&topics.words, &set->words, j);
        for (size_t k = 0; k < K; k++)
            matrix_row(&topics.probabilities, j)[k] = mean->probabilities[j * K + order[k]];
    }
    if (!mean->shares)
        return topics;
    topics.shares = allocate(K, sizeof(double));
    for (size_t k = 0; k < K; k++)
        topics.shares[k] = mean->shares[order[k]];
    vector_normalise(topics.shares, K);
    return topics;
}

Topics find_consensus(const FitSet *set, double *stability) {
    static const double NO_SHARES[MOST_TOPICS];
    CompactFit mean = agreed_topics(set);
    uint32_t *order = order_by_falling(mean.shares ? mean.shares : NO_SHARES, set->K);
    if (stability) {
        double unordered[MOST_TOPICS] = {0};
        add_stability(set, &mean, unordered);
        for (size_t k = 0; k < set->K; k++)
            stability[k] = unordered[order[k]];
    }
    Topics topics = as_topics(set, &mean, order);
    compact_fit_free(&mean);
    free(order);
    return topics;
}
