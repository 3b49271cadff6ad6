#include "estimate/refine/starts.h"

#include <math.h>

#include "base/memory.h"
#include "base/threads.h"
#include "numeric/float_rows.h"
#include "numeric/matrix.h"
#include "numeric/random.h"

// ---- Splitting and merging topics ----

// The pseudo-counts keep their mean as the number of topics changes.
static void set_topic_count(Estimate *estimate, size_t K) {
    Priors *priors = &estimate->priors;
    priors->pseudo_total *= (double)K / (double)priors->K;
    priors->K = estimate->topics.rows = K;
    vector_scale(priors->pseudo_counts, priors->pseudo_total / vector_sum(priors->pseudo_counts, K),
                 K);
}

// The two moves that change the number of topics, by which refinement leaves a local optimum of EM
// (after Ueda, Nakano, Ghahramani and Hinton, "SMEM algorithm for mixture models").
//
// Returns `count` topics, at most twice as many, in which the larger ones are each cut into two
// that differ at random. Passes of EM then draw those apart wherever the documents do.
static Estimate split_topics(const Estimate *estimate, size_t count, uint64_t seed) {
    size_t K = estimate->topics.rows, words = estimate->topics.columns;
    Estimate split = *estimate;
    split.topics = matrix_new(count, words);
    vector_copy(split.topics.values, estimate->topics.values, K * words);
    double priorities[MOST_WIDTH];
    for (size_t k = 0; k < K; k++)
        priorities[k] = split_priority(estimate->tokens[k], random_fraction(seed, k));
    for (size_t fresh = K; fresh < count; fresh++) {
        size_t k = vector_argmax(priorities, K);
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
        priorities[k] = -1;
    }
    set_topic_count(&split, count);
    return split;
}

static void add_mixing(const Block *block, const Sums *partial, const void *context) {
    const EStep *step = context;
    size_t K = step->kernel.K, present[MOST_WIDTH] = {0};
    float tokens[MOST_WIDTH] = {0};
    for (size_t i = 0; i < block->documents; i++) {
        const DocumentState *state = state_at(block, step, i);
        size_t count = 0;
        for (size_t k = 0; k < K; k++) {
            tokens[count] = state->weights[k] * state->mass - (float)step->priors.pseudo_counts[k];
            present[count] = k;
            count += tokens[count] > SLIGHT_WEIGHT * state->mass;
        }
        for (size_t b = 1; b < count; b++)
            for (size_t a = 0; a < b; a++)
                partial->doubles[present[b] * K + present[a]] +=
                    choice_entropy(tokens[a], tokens[b]);
    }
}

// How much each pair of topics is mixed within documents, by their weights after the last pass: the
// sum over documents of the entropy of the choice between the two, times their tokens there. Each
// pair is in the row of its later topic.
static Matrix mixing_in_documents(const Em *em) {
    size_t K = em->topics.K;
    Matrix mixing = matrix_new(K, K);
    corpus_add_up(em->sample->corpus, add_mixing, &em->step,
                  &(Sums){mixing.values, .double_count = K * K});
    return mixing;
}

static double *pair_in(const Matrix *pairs, size_t a, size_t b) {
    return matrix_row(pairs, larger(a, b)) + smaller(a, b);
}

// Each topic counts one token more, here and below, so that an empty one can be merged too.
static double entropy_between(const Estimate *estimate, size_t a, size_t b) {
    return choice_entropy((float)estimate->tokens[a] + 1, (float)estimate->tokens[b] + 1);
}

// About how much log-likelihood is lost by merging two topics. A token's topic links its document
// to its word. So the loss is what the word tells about the choice between the two, times the share
// of that choice which the document tells. `from_documents` has that share for each pair.
VECTORISED static double merging_cost(const Estimate *estimate, const Matrix *from_documents,
                                      size_t a, size_t b) {
    const double *first = matrix_row(&estimate->topics, a),
                 *second = matrix_row(&estimate->topics, b);
    double first_tokens = estimate->tokens[a] + 1, second_tokens = estimate->tokens[b] + 1,
           remaining = 0;
#pragma omp simd reduction(+ : remaining)
    for (size_t j = 0; j < estimate->topics.columns; j++)
        remaining +=
            choice_entropy((float)(first_tokens * first[j]), (float)(second_tokens * second[j]));
    return (entropy_between(estimate, a, b) - remaining) * *pair_in(from_documents, a, b);
}

static void merge_pair(Estimate *estimate, Matrix *from_documents, size_t kept, size_t lost) {
    double *row = matrix_row(&estimate->topics, kept), *a = estimate->priors.pseudo_counts,
           share =
               (estimate->tokens[kept] + 1) / (estimate->tokens[kept] + estimate->tokens[lost] + 2);
    vector_scale(row, share, estimate->topics.columns);
    vector_add_scaled(row, 1 - share, matrix_row(&estimate->topics, lost),
                      estimate->topics.columns);
    for (size_t k = 0; k < from_documents->rows; k++)
        *pair_in(from_documents, k, kept) = share * *pair_in(from_documents, k, kept) +
                                            (1 - share) * *pair_in(from_documents, k, lost);
    estimate->tokens[kept] += estimate->tokens[lost];
    a[kept] = fmax(a[kept], a[lost]);
}

static void merge_cheapest(Estimate *estimate, Matrix *from_documents, Matrix *costs,
                           bool *is_gone) {
    size_t K = costs->rows, kept = 0, lost = 0;
    for (size_t b = 1; b < K; b++)
        for (size_t a = 0; a < b && !is_gone[b]; a++)
            if (!is_gone[a] && (!lost || *pair_in(costs, a, b) < *pair_in(costs, kept, lost))) {
                kept = a;
                lost = b;
            }
    merge_pair(estimate, from_documents, kept, lost);
    is_gone[lost] = true;
#pragma omp parallel for num_threads(thread_count())
    for (size_t k = 0; k < K; k++)
        if (k != kept && !is_gone[k])
            *pair_in(costs, k, kept) = merging_cost(estimate, from_documents, k, kept);
}

// Merges the two topics that are cheapest to merge, again and again, until `count` are left. Those
// among the first `count` that last keep their numbers. Frees `mixing`.
static void merge_topics(Estimate *estimate, Matrix *mixing, size_t count) {
    size_t K = estimate->topics.rows;
    Matrix costs = matrix_new(K, K), *from_documents = mixing;
    bool is_gone[MOST_WIDTH] = {false};
#pragma omp parallel for schedule(dynamic) num_threads(thread_count())
    for (size_t b = 1; b < K; b++)
        for (size_t a = 0; a < b; a++) {
            *pair_in(from_documents, a, b) =
                1 - *pair_in(mixing, a, b) / entropy_between(estimate, a, b);
            *pair_in(&costs, a, b) = merging_cost(estimate, from_documents, a, b);
        }
    for (size_t left = K; left > count; left--)
        merge_cheapest(estimate, from_documents, &costs, is_gone);
    for (size_t hole = 0, later = count; hole < count; hole++) {
        if (!is_gone[hole])
            continue;
        while (is_gone[later])
            later++;
        vector_copy(matrix_row(&estimate->topics, hole), matrix_row(&estimate->topics, later),
                    estimate->topics.columns);
        estimate->tokens[hole] = estimate->tokens[later];
        estimate->priors.pseudo_counts[hole] = estimate->priors.pseudo_counts[later++];
    }
    set_topic_count(estimate, count);
    matrix_free(&costs);
    matrix_free(mixing);
}

// ---- Trying the starts ----

static size_t topics_after_splitting(size_t K) {
    return smaller(split_topic_count(K), MOST_WIDTH);
}

size_t most_topics_in_search(size_t K, size_t given, size_t starts) {
    return starts > given ? topics_after_splitting(K) : K;
}

// Takes `count` passes from the start, and frees its topics.
static Em *run_from(const Sample *sample, Estimate *start, PassLog *passes, size_t count) {
    em_plan_memory(sample->corpus, start->topics.rows, sample->words, 0, true);
    Em *em = em_new(sample, start, passes, FIRST_WEIGHT_STEPS);
    matrix_free(&start->topics);
    em_take_passes(em, count);
    return em;
}

// A start of more than K topics is fitted as it is for a while, and then merged down.
static Em *try_start(const Sample *sample, Estimate *start, size_t K, PassLog *passes) {
    Em *em = run_from(sample, start, passes, PASSES_A_START);
    if (em->topics.K == K)
        return em;
    Estimate merged = em_estimate(em);
    Matrix mixing = mixing_in_documents(em);
    em_free(em);
    merge_topics(&merged, &mixing, K);
    return run_from(sample, &merged, passes, PASSES_AFTER_MERGING);
}

Em *choose_start(const Sample *sample, Estimate *given, size_t count, size_t starts,
                 PassLog *passes, size_t *winner) {
    size_t K = given->topics.rows;
    Estimate best = {.likelihood = -HUGE_VAL};
    Em *em = NULL;
    for (size_t i = 0, spent = 0; i < starts; i++) {
        if (em)
            em_free(em);
        // Every start has the whole cap to draw on, and only the first counts against it.
        passes->cap = passes->plan->most_passes + passes->last.number;
        // Likelihoods can be compared only under one concentration.
        if (i && i < count)
            given[i].priors.concentration = best.priors.concentration;
        Estimate start = i < count ? given[i] : split_topics(&best, topics_after_splitting(K), i);
        em = try_start(sample, &start, K, passes);
        spent = i ? spent : passes->last.number;
        passes->cap = passes->plan->most_passes + passes->last.number - spent;
        if (i && passes->last.likelihood <= best.likelihood)
            continue;
        matrix_free(&best.topics);
        best = em_estimate(em);
        *winner = i;
    }
    if (*winner + 1 < starts) {
        em_free(em);
        return run_from(sample, &best, passes, 0);
    }
    matrix_free(&best.topics);
    return em;
}
