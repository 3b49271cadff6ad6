#include "estimate/consensus/likeness.h"

#include <math.h>

#include "base/memory.h"
#include "numeric/assignment.h"
#include "numeric/column_products.h"

Contrasts contrasts_new(size_t rows, size_t K) {
    size_t width = round_up(K, PRODUCT_TILE);
    return (Contrasts){rows, K, width, allocate_aligned(rows * width, sizeof(float))};
}

void contrasts_add_word(Contrasts *contrasts, size_t row, float sign, const float *probabilities) {
    size_t K = contrasts->K;
    float roots[MOST_TOPICS], *values = contrasts->values + row * contrasts->width;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t k = 0; k < K; k++) {
        roots[k] = sqrtf(probabilities[k]);
        sum += roots[k];
    }
    float mean = (float)(sum / (double)K);
    for (size_t k = 0; k < K; k++)
        values[k] += sign * (roots[k] - mean);
}

void contrasts_free(Contrasts *contrasts) {
    free(contrasts->values);
}

// One over each topic's length, or 0 for one that has no contrast. The caller frees the result.
static double *inverse_lengths(const Contrasts *contrasts) {
    double *sums = allocate(contrasts->K, sizeof *sums);
    const float *row = contrasts->values;
    for (size_t j = 0; j < contrasts->rows; j++, row += contrasts->width)
        for (size_t k = 0; k < contrasts->K; k++)
            sums[k] += (double)row[k] * row[k];
    for (size_t k = 0; k < contrasts->K; k++)
        sums[k] = sums[k] > 0 ? 1 / sqrt(sums[k]) : 0;
    return sums;
}

// The products in floats serve to choose the partners. Theirs are then taken again in doubles.
static void add_partner_products(const Contrasts *first, const Contrasts *second,
                                 Matches *matches) {
    for (size_t at = 0; at < first->rows * first->width; at += first->width)
        for (size_t k = 0; k < first->K; k++)
            matches->scores[k] +=
                (double)first->values[at + k] * second->values[at + matches->partners[k]];
}

Matches match_contrasts(const Contrasts *first, const Contrasts *second) {
    size_t K = first->K;
    Matches matches = {K, allocate(K, sizeof(uint32_t)), allocate(K, sizeof(double))};
    double *left = inverse_lengths(first), *right = inverse_lengths(second);
    Matrix products = column_products(first->values, second->values, first->rows, first->width),
           costs = matrix_new(K, K);
    for (size_t k = 0; k < K; k++)
        for (size_t l = 0; l < K; l++)
            matrix_row(&costs, k)[l] = 1 - matrix_row(&products, k)[l] * left[k] * right[l];
    assign_rows(&costs, matches.partners);
    add_partner_products(first, second, &matches);
    for (size_t k = 0; k < K; k++)
        matches.scores[k] *= K > 1 ? left[k] * right[matches.partners[k]] : NAN;
    matrix_free(&products);
    matrix_free(&costs);
    free(left);
    free(right);
    return matches;
}

static Contrasts contrasts_over(const Names *words, const Topics *topics) {
    const Matrix *A = &topics->probabilities;
    Contrasts contrasts = contrasts_new(words->count, A->columns);
    float row[MOST_TOPICS];
    for (size_t j = 0; j < A->rows; j++) {
        uint32_t word = names_find_from(words, &topics->words, j);
        if (word == NO_NAME)
            continue;
        for (size_t k = 0; k < A->columns; k++)
            row[k] = (float)matrix_row(A, j)[k];
        contrasts_add_word(&contrasts, word, 1, row);
    }
    return contrasts;
}

static Matches match_over(const Names *words, const Topics *first, const Topics *second) {
    Contrasts a = contrasts_over(words, first), b = contrasts_over(words, second);
    Matches matches = match_contrasts(&a, &b);
    contrasts_free(&a);
    contrasts_free(&b);
    return matches;
}

Matches match_by_likeness(const Topics *first, const Topics *second) {
    Names words = words_of_both(first, second);
    Matches matches = match_over(&words, first, second);
    names_free(&words);
    return matches;
}

Matches match_on_words_of_second(const Topics *first, const Topics *second) {
    return match_over(&second->words, first, second);
}

double mean_score(const Matches *matches) {
    return vector_sum(matches->scores, matches->K) / (double)matches->K;
}

void matches_free(Matches *matches) {
    free(matches->partners);
    free(matches->scores);
}
