#include "analyse/measures/compare.h"

#include <math.h>

#include "base/error.h"
#include "base/threads.h"
#include "numeric/assignment.h"
#include "numeric/matrix.h"

// A row for each topic, over the words of both.
static Matrix over_words(const Topics *topics, const Names *words) {
    const Matrix *A = &topics->probabilities;
    Matrix rows = matrix_new(A->columns, words->count);
    for (size_t j = 0; j < A->rows; j++) {
        uint32_t word = names_find_from(words, &topics->words, j);
        for (size_t k = 0; k < A->columns; k++)
            matrix_row(&rows, k)[word] = matrix_row(A, j)[k];
    }
    return rows;
}

static double divergence_term(double p, double mean) {
    return p > 0 ? p * log2(p / mean) : 0;
}

static double distance_between(const double *a, const double *b, size_t size, Distance distance) {
    if (distance == DISTANCE_COSINE)
        return 1 - vector_dot(a, b, size) / sqrt(vector_dot(a, a, size) * vector_dot(b, b, size));
    double sum = 0;
    for (size_t j = 0; j < size; j++)
        sum += distance == DISTANCE_L1 ? fabs(a[j] - b[j])
                                       : (divergence_term(a[j], (a[j] + b[j]) / 2) +
                                          divergence_term(b[j], (a[j] + b[j]) / 2)) /
                                             2;
    return sum;
}

Matrix topic_distances(const Topics *first, const Topics *second, Distance distance) {
    Names words = words_of_both(first, second);
    Matrix a = over_words(first, &words), b = over_words(second, &words),
           distances = matrix_new(a.rows, b.rows);
#pragma omp parallel for num_threads(thread_count())
    for (size_t i = 0; i < a.rows * b.rows; i++)
        distances.values[i] = distance_between(matrix_row(&a, i / b.rows),
                                               matrix_row(&b, i % b.rows), words.count, distance);
    matrix_free(&a);
    matrix_free(&b);
    names_free(&words);
    return distances;
}

static Matrix costs_of(const Topics *first, const Topics *second, Comparison comparison) {
    return topic_distances(first, second, comparison == BY_L1 ? DISTANCE_L1 : DISTANCE_COSINE);
}

// Takes both the costs and the partners over.
static Matches scored(Matrix costs, uint32_t *partners, Comparison comparison) {
    Matches matches = {costs.rows, partners, allocate(costs.rows, sizeof(double))};
    for (size_t k = 0; k < costs.rows; k++) {
        double cost = matrix_row(&costs, k)[partners[k]];
        matches.scores[k] = comparison == BY_L1 ? cost : 1 - cost;
    }
    matrix_free(&costs);
    return matches;
}

Matches match_topics(const Topics *first, const Topics *second, Comparison comparison) {
    size_t K = first->probabilities.columns;
    if (K != second->probabilities.columns)
        fail("one table has %zu topics and the other %zu; tts-align compares different numbers of "
             "topics",
             K, second->probabilities.columns);
    if (comparison == BY_STABILITY)
        return match_by_likeness(first, second);
    Matrix costs = costs_of(first, second, comparison);
    uint32_t *partners = allocate(K, sizeof *partners);
    assign_rows(&costs, partners);
    return scored(costs, partners, comparison);
}

Matches nearest_topics(const Topics *first, const Topics *catalogue, Comparison comparison) {
    if (comparison == BY_STABILITY)
        fail("one table has %zu topics and the other %zu; resolution, l1 and tts-align compare "
             "different numbers of topics",
             first->names.count, catalogue->names.count);
    Matrix costs = costs_of(first, catalogue, comparison);
    uint32_t *nearest = allocate(costs.rows, sizeof *nearest);
    for (size_t k = 0; k < costs.rows; k++)
        for (uint32_t l = 1; l < costs.columns; l++)
            if (matrix_row(&costs, k)[l] < matrix_row(&costs, k)[nearest[k]])
                nearest[k] = l;
    return scored(costs, nearest, comparison);
}
