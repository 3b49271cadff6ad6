#include "estimate/refine/priors.h"

#include <math.h>

#include "base/memory.h"
#include "numeric/float_rows.h"
#include "numeric/vector.h"

// The held-out likelihood with the shape halved, kept and doubled; Minka's denominator; and the
// documents, with the sums of two fields of their steps.
enum { HALVED, KEPT, DOUBLED, LENGTHS, DOCUMENTS, CONCENTRATIONS, LINEARITIES };
enum { LANES = 8 };

// A word's prior is worth at most one token in a topic, and at least a hundredth of one. With
// too few tokens to hold any out, it stays small enough not to drown them.
static const double LEAST_SHAPE = 0.01, MOST_SHAPE = 1, SMALL_CORPUS_SHAPE = 0.05,
                    SMALL_CORPUS_TOKENS = 5000;
static const double LEAST_PSEUDO_COUNT = 1e-3, MOST_PSEUDO_COUNT = 100;

// Many sets of topics fit the counts about equally. The documents' prior pushes the topics apart,
// with a force that grows with the documents, and the words' prior draws them together. So that
// the first does not win by numbers alone, it may add only so much for each word; but it may
// always reach the size that real text asks for.
static const double PSEUDO_COUNT_A_WORD = 0.3, HARMLESS_PSEUDO_COUNT = 0.05;

// What collapsed samplers are usually given, and the length past which a token's own share of its
// document's weights is too small to matter.
static const double CUSTOMARY_PSEUDO_COUNT = 0.1, LONG_DOCUMENT = 64;
static const double LEAST_MATCHED = 0.02, LEFT_OUT_ASYMMETRY = 0.5;

bool gains_by_leaving_out(CorpusSize size) {
    return size.tokens < LONG_DOCUMENT * size.documents || size.documents > size.words;
}

void suit_priors(Priors *priors, CorpusSize size) {
    // Documents with fewer tokens than there are topics say little about any one topic, unless
    // their tokens are kept from confirming themselves.
    priors->asymmetry = fmax(priors->leaves_out ? LEFT_OUT_ASYMMETRY : 0,
                             fmin(1, size.tokens / (double)priors->K / size.documents));
    priors->greatest_mean =
        fmax(HARMLESS_PSEUDO_COUNT, PSEUDO_COUNT_A_WORD * size.words / size.documents);
    // Each document's noise pushes the topics apart, and each word's noise draws them together. The
    // response undoes the first, so it is wanted only where documents outnumber words. The square
    // is not derived: it gave simulated topics their true width from 5 to 160 documents a word.
    priors->response_share =
        priors->leaves_out ? fmax(0, 1 - pow(size.words / size.documents, 2)) : 0;
}

// Both start strong and come down, which smooths the early passes and finds better optima than
// starting weak; but never stronger than the counts that they are added to.
Priors first_priors(size_t K, double pseudo_count, double shape, bool leaves_out, CorpusSize size) {
    double a_topic = size.tokens / (double)K;
    Priors priors = {K, .shape = shape, .learns_pseudo_counts = pseudo_count == 0 && K > 1,
                     .learns_shape = shape == 0 && K > 1 && size.tokens >= SMALL_CORPUS_TOKENS,
                     .leaves_out = leaves_out};
    suit_priors(&priors, size);
    priors.whole_share = priors.response_share;
    if (shape == 0)
        priors.shape = priors.learns_shape
                           ? fmax(LEAST_SHAPE, fmin(2 * MOST_SHAPE, a_topic / size.words))
                           : SMALL_CORPUS_SHAPE;
    double greatest = fmin(1, 0.15 * a_topic / size.documents);
    if (pseudo_count == 0)
        pseudo_count = leaves_out ? fmax(CUSTOMARY_PSEUDO_COUNT, greatest)
                                  : fmax(LEAST_PSEUDO_COUNT, fmin(priors.greatest_mean, greatest));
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
static inline __attribute__((always_inline)) float presence(float n, float a) {
    float bounded = n < 50 ? n : 50, odds = bounded * (1 + bounded * (0.5F + bounded / 6)) + 1e-20F,
          chance = odds / (1 + odds);
    return chance * (1 + a * (digamma((n + 1e-20F) / chance + a) - digamma(1 + a)));
}

VECTORISED void weigh_pseudo_counts(const Priors *priors, const float *restrict pseudo_counts,
                                    const float *restrict topic_tokens, const StepResult *step,
                                    const Evidence *evidence) {
    double *restrict sums = evidence->presence;
    float length = 0, total = (float)priors->pseudo_total;
    for (size_t k = 0; k < priors->K; k++)
        length += topic_tokens[k];
    if (length < 0.5F)
        return;
    for (size_t first = 0; first < priors->K; first += LANES) {
#pragma omp simd
        for (size_t k = first; k < first + LANES; k++)
            sums[k] += presence(topic_tokens[k], pseudo_counts[k]);
    }
    evidence->totals[LENGTHS] += digamma(length + total) - digamma(1 + total) + 1 / total;
    evidence->totals[DOCUMENTS]++;
    evidence->totals[CONCENTRATIONS] += step->concentration;
    evidence->totals[LINEARITIES] += step->linearity;
}

// The chance of word j in a document, had the last M step used each of the three shapes.
// `rarity` leaves the held-out tokens out of the word's frequency.
static inline __attribute__((always_inline)) void chances_of(const TopicTable *topics, size_t j,
                                                             const float *weights, float shape,
                                                             float rarity, float *chances) {
    const float *estimate = topics->estimate + j * topics->width;
    float lanes[3][LANES] = {{0}}, fitted_rarity = 1 / topics->frequencies[j];
    for (size_t first = 0; first < topics->width; first += LANES) {
#pragma omp simd
        for (size_t l = 0; l < LANES; l++) {
            float N = topics->tokens[first + l], strength = topics->strength[first + l];
            float n = estimate[first + l] * (N + strength * fitted_rarity) - shape;
            n = n > 0 ? n : 0;
            lanes[HALVED][l] += weights[first + l] * (n + shape / 2) / (N + strength * rarity / 2);
            lanes[KEPT][l] += weights[first + l] * (n + shape) / (N + strength * rarity);
            lanes[DOUBLED][l] += weights[first + l] * (n + shape * 2) / (N + strength * rarity * 2);
        }
    }
    for (size_t trial = HALVED; trial <= DOUBLED; trial++)
        for (size_t l = 0; l < LANES; l++)
            chances[trial] += lanes[trial][l];
}

VECTORISED void weigh_shape(const Priors *priors, const TopicTable *topics,
                            const SparseDocument *held, const float *weights, double tokens,
                            const Evidence *evidence) {
    for (size_t i = 0; i < held->size; i++) {
        if (held->counts[i] == 0)
            continue;
        float chances[3] = {0},
              others = topics->frequencies[held->words[i]] - held->counts[i] / (float)tokens;
        if (others * tokens < 0.5)
            continue;
        chances_of(topics, held->words[i], weights, (float)priors->shape, 1 / others, chances);
        evidence->totals[HALVED] += held->counts[i] * fast_log(chances[HALVED] / chances[KEPT]);
        evidence->totals[DOUBLED] += held->counts[i] * fast_log(chances[DOUBLED] / chances[KEPT]);
    }
}

// Goes to the top of the parabola through the three trials, but no further than they went.
static double revise_shape(Priors *priors, const double *totals) {
    double slope = (totals[DOUBLED] - totals[HALVED]) / 2, bend = totals[DOUBLED] + totals[HALVED];
    double doublings = bend < 0 ? fmax(-1, fmin(1, -slope / bend)) : (slope > 0) - (slope < 0),
           before = priors->shape;
    priors->shape = fmax(LEAST_SHAPE, fmin(MOST_SHAPE, before * exp2(doublings)));
    return fabs(log(priors->shape / before));
}

// A Dirichlet of mean m and total t has E Σ w² = Σ m² + (1 − Σ m²) / (t + 1). Matching that is
// trusted where most of the response is applied, and not where little is.
static double matched_total(const Priors *priors, const double *totals) {
    double K = (double)priors->K, before = priors->pseudo_total,
           even = vector_dot(priors->pseudo_counts, priors->pseudo_counts, priors->K) /
                  (before * before),
           excess = totals[CONCENTRATIONS] / totals[DOCUMENTS] - even,
           matched = (1 - even) / fmax(excess, 1 / (K * MOST_PSEUDO_COUNT)) - 1,
           trust = fmax(
               0, fmin(1, 2 * priors->whole_share * totals[LINEARITIES] / totals[DOCUMENTS] - 0.5));
    return trust * fmax(K * LEAST_MATCHED, fmin(matched, 4 * before)) +
           (1 - trust) * K * CUSTOMARY_PSEUDO_COUNT;
}

static double revise_pseudo_counts(Priors *priors, const Evidence *evidence) {
    size_t K = priors->K;
    double *a = priors->pseudo_counts, before = priors->pseudo_total;
    if (!(evidence->totals[LENGTHS] > 0))
        return 0;
    double matched = matched_total(priors, evidence->totals);
    for (size_t k = 0; k < K; k++)
        a[k] = fmax(LEAST_PSEUDO_COUNT,
                    fmin(MOST_PSEUDO_COUNT, evidence->presence[k] / evidence->totals[LENGTHS]));
    priors->pseudo_total =
        priors->leaves_out ? matched : fmin(vector_sum(a, K), priors->greatest_mean * (double)K);
    for (size_t k = 0; k < K; k++)
        a[k] = pow(a[k], priors->asymmetry);
    vector_scale(a, priors->pseudo_total / vector_sum(a, K), K);
    return fabs(log(priors->pseudo_total / before));
}

double revise_priors(Priors *priors, const Evidence *evidence, bool held_out) {
    return fmax(held_out ? revise_shape(priors, evidence->totals) : 0,
                priors->learns_pseudo_counts ? revise_pseudo_counts(priors, evidence) : 0);
}
