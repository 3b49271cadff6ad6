#include "model/renaming.h"

#include <math.h>

void add_by_place(const Renaming *renaming, const double *before, double *after) {
    vector_fill(after, 0, renaming->names.count);
    for (size_t k = 0; k < renaming->K; k++)
        after[renaming->places[k]] += before[k];
}

// `numbers` may be NULL.
static void add_in_place(const Renaming *renaming, double *numbers) {
    double after[MOST_TOPICS];
    if (!numbers)
        return;
    add_by_place(renaming, numbers, after);
    vector_copy(numbers, after, renaming->names.count);
}

// What multiplies each column before the columns are added. They need not sum to 1 yet.
static void find_factors(const Topics *topics, const Renaming *renaming, double *factors) {
    double members[MOST_TOPICS], shares[MOST_TOPICS] = {0};
    double *sums = matrix_column_sums(&topics->probabilities);
    vector_fill(factors, 1, renaming->K);
    add_by_place(renaming, factors, members);
    if (topics->shares)
        add_by_place(renaming, topics->shares, shares);
    for (size_t k = 0; k < renaming->K; k++) {
        uint32_t place = renaming->places[k];
        double part = topics->shares && shares[place] > 0 ? topics->shares[k] / shares[place]
                                                          : 1 / members[place];
        if (members[place] > 1)
            factors[k] = part / sums[k];
    }
    free(sums);
}

void rename_topics(Topics *topics, const Renaming *renaming) {
    Matrix *before = &topics->probabilities,
           after = matrix_new(before->rows, renaming->names.count);
    double factors[MOST_TOPICS];
    find_factors(topics, renaming, factors);
    for (size_t j = 0; j < before->rows; j++)
        for (size_t k = 0; k < renaming->K; k++)
            matrix_row(&after, j)[renaming->places[k]] += factors[k] * matrix_row(before, j)[k];
    matrix_free(before);
    *before = after;
    add_in_place(renaming, topics->rule.pseudo_counts);
    add_in_place(renaming, topics->shares);
    for (size_t k = 0; topics->shares && k < after.columns; k++)
        topics->shares[k] = fmin(topics->shares[k], 1); // which rounded shares may add up past
    names_free(&topics->names);
    topics->names = names_copy(&renaming->names);
}
