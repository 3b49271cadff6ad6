#include "estimate/refine/draft.h"

#include <math.h>

#include "base/memory.h"
#include "base/threads.h"
#include "numeric/float_rows.h"
#include "numeric/random.h"
#include "numeric/vector.h"

// The halves of a split topic give each word up to this much more, or less, than the whole did.
static const double SPLIT_NOISE = 0.5;

// The pseudo-counts keep their mean as the number of topics changes.
static void set_topic_count(Draft *draft, size_t K) {
    Priors *priors = &draft->priors;
    priors->pseudo_total *= (double)K / (double)priors->K;
    priors->K = draft->topics.rows = K;
    vector_scale(priors->pseudo_counts, priors->pseudo_total / vector_sum(priors->pseudo_counts, K),
                 K);
}

Draft split_topics(const Draft *draft, size_t count, uint64_t seed) {
    size_t K = draft->topics.rows, words = draft->topics.columns;
    Draft split = *draft;
    split.topics = matrix_new(count, words);
    vector_copy(split.topics.values, draft->topics.values, K * words);
    double claims[MOST_WIDTH]; // chance has a say, so that each seed tries other topics
    for (size_t k = 0; k < K; k++)
        claims[k] = draft->tokens[k] * (0.5 + random_fraction(seed, k));
    for (size_t fresh = K; fresh < count; fresh++) {
        size_t k = vector_argmax(claims, K);
        double *first = matrix_row(&split.topics, k), *second = matrix_row(&split.topics, fresh);
        for (size_t j = 0; j < words; j++) {
            double noise = SPLIT_NOISE * (2 * random_fraction(random_bits(seed, fresh), j) - 1);
            second[j] = first[j] * (1 + noise);
            first[j] *= 1 - noise;
        }
        vector_normalise(first, words);
        vector_normalise(second, words);
        split.tokens[fresh] = split.tokens[k] /= 2;
        split.priors.pseudo_counts[fresh] = split.priors.pseudo_counts[k];
        claims[k] = -1;
    }
    set_topic_count(&split, count);
    return split;
}

static double *pair_in(const Matrix *pairs, size_t a, size_t b) {
    return matrix_row(pairs, larger(a, b)) + smaller(a, b);
}

static double entropy_between(const Draft *draft, size_t a, size_t b) {
    return choice_entropy((float)draft->tokens[a] + 1, (float)draft->tokens[b] + 1);
}

// About how much log-likelihood is lost by joining two topics. A token's topic links its document
// to its word. So the loss is what the word tells about the choice between the two, times the share
// of that choice which the document tells.
VECTORISED static double joining_cost(const Draft *draft, const Matrix *told, size_t a, size_t b) {
    const double *first = matrix_row(&draft->topics, a), *second = matrix_row(&draft->topics, b);
    double first_tokens = draft->tokens[a] + 1, second_tokens = draft->tokens[b] + 1, doubt = 0;
#pragma omp simd reduction(+ : doubt)
    for (size_t j = 0; j < draft->topics.columns; j++)
        doubt +=
            choice_entropy((float)(first_tokens * first[j]), (float)(second_tokens * second[j]));
    return (entropy_between(draft, a, b) - doubt) * *pair_in(told, a, b);
}

static void join(Draft *draft, Matrix *told, size_t kept, size_t lost) {
    double *row = matrix_row(&draft->topics, kept), *a = draft->priors.pseudo_counts,
           share = (draft->tokens[kept] + 1) / (draft->tokens[kept] + draft->tokens[lost] + 2);
    vector_scale(row, share, draft->topics.columns);
    vector_add_scaled(row, 1 - share, matrix_row(&draft->topics, lost), draft->topics.columns);
    for (size_t k = 0; k < told->rows; k++)
        *pair_in(told, k, kept) =
            share * *pair_in(told, k, kept) + (1 - share) * *pair_in(told, k, lost);
    draft->tokens[kept] += draft->tokens[lost];
    a[kept] = fmax(a[kept], a[lost]);
}

static void join_cheapest(Draft *draft, Matrix *told, Matrix *costs, bool *is_gone) {
    size_t K = costs->rows, kept = 0, lost = 0;
    for (size_t b = 1; b < K; b++)
        for (size_t a = 0; a < b && !is_gone[b]; a++)
            if (!is_gone[a] && (!lost || *pair_in(costs, a, b) < *pair_in(costs, kept, lost))) {
                kept = a;
                lost = b;
            }
    join(draft, told, kept, lost);
    is_gone[lost] = true;
#pragma omp parallel for num_threads(thread_count())
    for (size_t k = 0; k < K; k++)
        if (k != kept && !is_gone[k])
            *pair_in(costs, k, kept) = joining_cost(draft, told, k, kept);
}

void merge_topics(Draft *draft, Matrix *mixing, size_t count) {
    size_t K = draft->topics.rows;
    Matrix costs = matrix_new(K, K), *told = mixing;
    bool is_gone[MOST_WIDTH] = {false};
#pragma omp parallel for schedule(dynamic) num_threads(thread_count())
    for (size_t b = 1; b < K; b++)
        for (size_t a = 0; a < b; a++) {
            *pair_in(told, a, b) = 1 - *pair_in(mixing, a, b) / entropy_between(draft, a, b);
            *pair_in(&costs, a, b) = joining_cost(draft, told, a, b);
        }
    for (size_t left = K; left > count; left--)
        join_cheapest(draft, told, &costs, is_gone);
    for (size_t hole = 0, later = count; hole < count; hole++) {
        if (!is_gone[hole])
            continue;
        while (is_gone[later])
            later++;
        vector_copy(matrix_row(&draft->topics, hole), matrix_row(&draft->topics, later),
                    draft->topics.columns);
        draft->tokens[hole] = draft->tokens[later];
        draft->priors.pseudo_counts[hole] = draft->priors.pseudo_counts[later++];
    }
    set_topic_count(draft, count);
    matrix_free(&costs);
    matrix_free(mixing);
}
