#include "evaluate/fit.h"

#include <math.h>

#include "base/error.h"
#include "base/path.h"
#include "numeric/vector.h"

static void add_up_weights(const char *path, size_t K, double *sums) {
    TableReader *table = weights_open(path);
    if (table->columns - 1 != K)
        fail("%s has %zu topics, where its fit has %zu", path, table->columns - 1, K);
    for (double row[MOST_TOPICS]; weights_next(table, row);)
        if (!isnan(*row))
            vector_add_scaled(sums, 1, row, K);
    table_close(table);
}

Fit fit_of_topics(Topics topics, const double *weight_sums) {
    size_t K = topics.probabilities.columns;
    Fit fit = {K, topics, .masses = allocate(K, sizeof(double))};
    if (weight_sums || topics.shares)
        vector_copy(fit.masses, weight_sums ? weight_sums : topics.shares, K);
    if (vector_normalise(fit.masses, K) == 0)
        vector_fill(fit.masses, 1 / (double)K, K);
    return fit;
}

Fit fit_read(const char *path, const char *weights) {
    Topics topics = topics_read(path);
    char *weights_path = weights ? copy_text(weights) : file_in(path, "weights.tsv.gz");
    double sums[MOST_TOPICS] = {0};
    if (weights_path)
        add_up_weights(weights_path, topics.probabilities.columns, sums);
    Fit fit = fit_of_topics(topics, weights_path ? sums : NULL);
    fit.weights_path = weights_path;
    return fit;
}

void fit_free(Fit *fit) {
    topics_free(&fit->topics);
    free(fit->weights_path);
    free(fit->masses);
}

static void add_product(Matrix *products, const double *a, const double *b) {
    for (size_t k = 0; k < products->rows && !isnan(*a) && !isnan(*b); k++)
        vector_add_scaled(matrix_row(products, k), a[k], b, products->columns);
}

Matrix mean_weight_products(const Fit *first, const Fit *second) {
    Matrix products = matrix_new(first->K, second->K);
    TableReader *left = weights_open(first->weights_path),
                *right = weights_open(second->weights_path);
    Weights held = {0};
    for (double a[MOST_TOPICS], b[MOST_TOPICS]; weights_next(left, a);) {
        Field name = table_name(left, 0);
        if (!held.documents.count && weights_next(right, b) &&
            strcmp(name.text, table_name(right, 0).text) == 0) {
            add_product(&products, a, b);
            continue;
        }
        if (!held.documents.count)
            held = weights_read(second->weights_path);
        uint32_t row = names_find(&held.documents, name.text, name.length);
        if (row != NO_NAME)
            add_product(&products, a, matrix_row(&held.values, row));
    }
    // Each document's products sum to 1, so this divides by their number.
    if (vector_normalise(products.values, first->K * second->K) == 0)
        fail("%s and %s have no document in common; try --method transport", first->weights_path,
             second->weights_path);
    weights_free(&held);
    table_close(left);
    table_close(right);
    return products;
}
