#include "estimate/refine/priors.h"

#include <math.h>

#include "numeric/float_rows.h"
#include "numeric/matrix.h"

// The held-out likelihood with the shape halved, kept and doubled; Minka's denominator; and the
// documents, with the sums of two fields of their steps.
enum { HALVED, KEPT, DOUBLED, LENGTHS, DOCUMENTS, CONCENTRATIONS, LINEARITIES };
enum { LANES = 8 };

void limit_priors(Priors *priors, CorpusSize size) {
    priors->asymmetry = pseudo_count_asymmetry(size, priors->K, priors->left_out);
    priors->greatest_mean = greatest_mean_pseudo_count(size);
    priors->response_share = priors->left_out > 0 ? applied_response_share(size) : 0;
}

Priors first_priors(size_t K, double pseudo_count, double shape, double left_out, CorpusSize size) {
    Priors priors = {K,
                     .shape = shape,
                     .learns_pseudo_counts = pseudo_count == 0 && K > 1,
                     .learns_shape = shape == 0 && K > 1 && shape_freedom(size) > 1,
                     .left_out = left_out,
                     .least_shape = fmax(LEAST_SHAPE, SMALL_CORPUS_SHAPE / shape_freedom(size)),
                     .most_shape = fmin(MOST_SHAPE, SMALL_CORPUS_SHAPE * shape_freedom(size))};
    limit_priors(&priors, size);
    priors.whole_share = priors.response_share;
    if (shape == 0)
        priors.shape =
            priors.learns_shape
                ? fmax(priors.least_shape,
                       fmin(first_shape(size, K), SMALL_CORPUS_SHAPE * shape_freedom(size)))
                : SMALL_CORPUS_SHAPE;
    if (pseudo_count == 0)
        pseudo_count = first_pseudo_count(size, K, left_out);
    vector_fill(priors.pseudo_counts, pseudo_count, K);
    priors.pseudo_total = pseudo_count * (double)K;
    return priors;
}

// ψ(x) for x of 1 or more, to five digits.
static inline __attribute__((always_inline)) float digamma(float x) {
    float far = x + 3, inverse = 1 / far;
    return fast_log(far) - inverse * (0.5F + inverse * (1.0F / 12 - inverse * inverse / 120)) -
           1 / x - 1 / (x + 1) - 1 / (x + 2);
}

// a (ψ(n + a) − ψ(a)) is Minka's term for a whole count n. Ours is an expected count, so it is
// taken as a Poisson chance that the topic is present at all, and a count of 1 or more if it is.
// The odds are the series of eⁿ − 1, bounded so that they stay finite.
static inline __attribute__((always_inline)) float presence(float n, float a) {
    float bounded = n < 50 ? n : 50, odds = bounded * (1 + bounded * (0.5F + bounded / 6)) + 1e-20F,
          chance = odds / (1 + odds);
    return chance * (1 + a * (digamma((n + 1e-20F) / chance + a) - digamma(1 + a)));
}

VECTORISED void add_pseudo_count_statistics(const Priors *priors,
                                            const float *restrict pseudo_counts,
                                            const float *restrict topic_tokens,
                                            const StepResult *step,
                                            const PriorStatistics *statistics) {
    double *restrict sums = statistics->presence;
    float length = 0, total = (float)priors->pseudo_total;
    for (size_t k = 0; k < priors->K; k++)
        length += topic_tokens[k];
    if (length < 0.5F) // no token, but for rounding
        return;
    for (size_t first = 0; first < priors->K; first += LANES) {
#pragma omp simd
        for (size_t k = first; k < first + LANES; k++)
            sums[k] += presence(topic_tokens[k], pseudo_counts[k]);
    }
    statistics->totals[LENGTHS] += digamma(length + total) - digamma(1 + total) + 1 / total;
    statistics->totals[DOCUMENTS]++;
    statistics->totals[CONCENTRATIONS] += step->concentration;
    statistics->totals[LINEARITIES] += step->linearity;
}

// The word's tokens in a topic, found from the rate that the last M step made of them.
static inline __attribute__((always_inline)) float
tokens_behind(float rate, float topic_tokens, float shape, float strength, float rarity) {
    Fraction of_none = m_step_formula(0, topic_tokens, shape, strength, rarity);
    float tokens = rate * of_none.denominator - of_none.numerator;
    return tokens > 0 ? tokens : 0;
}

static inline __attribute__((always_inline)) float weighted_rate(float weight, float word_tokens,
                                                                 float topic_tokens, float shape,
                                                                 float strength, float rarity) {
    Fraction rate = m_step_formula(word_tokens, topic_tokens, shape, strength, rarity);
    return weight * rate.numerator / rate.denominator;
}

// The chance of word j in a document, had the last M step used each of the three shapes.
// `rarity` leaves the held-out tokens out of the word's frequency. The strength goes with the
// shape, but it is cheaper to scale the rarity that multiplies it.
static inline __attribute__((always_inline)) void chances_of(const TopicTable *topics, size_t j,
                                                             const float *weights, float shape,
                                                             float rarity, float *chances) {
    const float *estimate = topics->estimate + j * topics->width;
    float lanes[3][LANES] = {{0}}, fitted_rarity = 1 / topics->frequencies[j];
    for (size_t first = 0; first < topics->width; first += LANES) {
#pragma omp simd
        for (size_t l = 0; l < LANES; l++) {
            float w = weights[first + l], N = topics->tokens[first + l],
                  strength = topics->strength[first + l];
            float n = tokens_behind(estimate[first + l], N, shape, strength, fitted_rarity);
            lanes[HALVED][l] += weighted_rate(w, n, N, shape / 2, strength, rarity / 2);
            lanes[KEPT][l] += weighted_rate(w, n, N, shape, strength, rarity);
            lanes[DOUBLED][l] += weighted_rate(w, n, N, shape * 2, strength, rarity * 2);
        }
    }
    for (size_t trial = HALVED; trial <= DOUBLED; trial++)
        for (size_t l = 0; l < LANES; l++)
            chances[trial] += lanes[trial][l];
}

VECTORISED void add_shape_statistics(const Priors *priors, const TopicTable *topics,
                                     const SparseDocument *held, const float *weights,
                                     double tokens, const PriorStatistics *statistics) {
    for (size_t i = 0; i < held->size; i++) {
        if (held->counts[i] == 0)
            continue;
        float chances[3] = {0},
              others = topics->frequencies[held->words[i]] - held->counts[i] / (float)tokens;
        if (others * tokens < 0.5) // all of the word's tokens are held out
            continue;
        chances_of(topics, held->words[i], weights, (float)priors->shape, 1 / others, chances);
        statistics->totals[HALVED] += held->counts[i] * fast_log(chances[HALVED] / chances[KEPT]);
        statistics->totals[DOUBLED] += held->counts[i] * fast_log(chances[DOUBLED] / chances[KEPT]);
    }
}

// Goes to the top of the parabola through the three trials, but no further than they went.
static double revise_shape(Priors *priors, const double *totals) {
    double slope = (totals[DOUBLED] - totals[HALVED]) / 2, bend = totals[DOUBLED] + totals[HALVED];
    double doublings = bend < 0 ? fmax(-1, fmin(1, -slope / bend)) : (slope > 0) - (slope < 0),
           before = priors->shape;
    priors->shape = fmax(priors->least_shape, fmin(priors->most_shape, before * exp2(doublings)));
    return fabs(log(priors->shape / before));
}

// The total of the pseudo-counts where tokens are left out. A Dirichlet of mean m and total t has
// E Σ w² = Σ m² + (1 − Σ m²) / (t + 1), which is matched to the documents' mean.
static double matched_total(const Priors *priors, const double *totals) {
    double K = (double)priors->K, before = priors->pseudo_total,
           even = vector_dot(priors->pseudo_counts, priors->pseudo_counts, priors->K) /
                  (before * before),
           excess = totals[CONCENTRATIONS] / totals[DOCUMENTS] - even,
           matched = (1 - even) / fmax(excess, 1 / (K * MOST_PSEUDO_COUNT)) - 1,
           applied = priors->whole_share * totals[LINEARITIES] / totals[DOCUMENTS];
    return left_out_pseudo_total(matched, before, applied, K);
}

static double revise_pseudo_counts(Priors *priors, const PriorStatistics *statistics, double pace) {
    size_t K = priors->K;
    double a[MOST_WIDTH], before = priors->pseudo_total;
    if (!(statistics->totals[LENGTHS] > 0))
        return 0;
    double matched = matched_total(priors, statistics->totals);
    for (size_t k = 0; k < K; k++)
        a[k] = fmax(LEAST_PSEUDO_COUNT,
                    fmin(MOST_PSEUDO_COUNT, statistics->presence[k] / statistics->totals[LENGTHS]));
    priors->pseudo_total = between(fmin(vector_sum(a, K), priors->greatest_mean * (double)K),
                                   matched, priors->left_out);
    for (size_t k = 0; k < K; k++)
        a[k] = pow(a[k], priors->asymmetry);
    vector_scale(a, priors->pseudo_total / vector_sum(a, K), K);
    for (size_t k = 0; k < K; k++)
        priors->pseudo_counts[k] = between(priors->pseudo_counts[k], a[k], pace);
    priors->pseudo_total = between(before, priors->pseudo_total, pace);
    return fabs(log(priors->pseudo_total / before));
}

double revise_priors(Priors *priors, const PriorStatistics *statistics, bool held_out,
                     double pace) {
    return fmax(held_out ? revise_shape(priors, statistics->totals) : 0,
                priors->learns_pseudo_counts ? revise_pseudo_counts(priors, statistics, pace) : 0);
}
