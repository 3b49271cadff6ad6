#include "analyse/measures/label_agreement.h"

#include <math.h>

#include "base/error.h"
#include "numeric/assignment.h"
#include "numeric/vector.h"

// Sums over documents. Matrices have a row for each label and a column for each topic.
typedef struct {
    Matrix overlap, joint; // Σ y W; how often the label is the first and the topic the greatest
    double *sizes, *masses, *squares; // Σ y; Σ W; Σ W²
    size_t documents;
} Tables;

static void add_document(Tables *tables, const Labels *labels, const LabelEntry *first,
                         const double *weights, size_t *last_seen) {
    size_t K = tables->overlap.columns;
    tables->documents++;
    matrix_row(&tables->joint, first->label)[vector_argmax(weights, K)]++;
    for (size_t k = 0; k < K; k++) {
        tables->masses[k] += weights[k];
        tables->squares[k] += weights[k] * weights[k];
    }
    for (const LabelEntry *entry = first; entry;
         entry = entry->next == NO_NAME ? NULL : &labels->entries[entry->next]) {
        if (last_seen[entry->label] == tables->documents)
            continue; // a repeated row
        last_seen[entry->label] = tables->documents;
        vector_add_scaled(matrix_row(&tables->overlap, entry->label), 1, weights, K);
        tables->sizes[entry->label]++;
    }
}

static double entropy(const double *counts, size_t size) {
    double total = vector_sum(counts, size), sum = 0;
    for (size_t i = 0; i < size; i++)
        if (counts[i] > 0)
            sum -= counts[i] / total * log(counts[i] / total);
    return sum;
}

// Over the mean of the two entropies.
static double mutual_information(const Matrix *joint) {
    Matrix flipped = matrix_transposed(joint);
    double *topics = matrix_column_sums(joint), *labels = matrix_column_sums(&flipped);
    double apart = entropy(topics, joint->columns) + entropy(labels, joint->rows);
    matrix_free(&flipped);
    free(topics);
    free(labels);
    return apart > 0 ? 2 * (1 - entropy(joint->values, joint->rows * joint->columns) / apart) : 1;
}

// A label left without a topic, or the other way round, is compared with zeros: so
// Σ |W − y| = Σ W + Σ y − 2 Σ y W over the pairs, and the best pairing has the most overlap.
static double best_pairing(const Matrix *gains, double *of_each_row) {
    bool flips = gains->rows > gains->columns;
    Matrix costs = flips ? matrix_transposed(gains) : matrix_copy(gains);
    vector_scale(costs.values, -1, costs.rows * costs.columns);
    uint32_t *partners = allocate(costs.rows, sizeof *partners);
    double total = -assign_rows(&costs, partners);
    for (size_t i = 0; of_each_row && i < costs.rows; i++)
        of_each_row[flips ? partners[i] : i] = -matrix_row(&costs, i)[partners[i]];
    matrix_free(&costs);
    free(partners);
    return total;
}

static Agreement measure(Tables *tables) {
    size_t L = tables->overlap.rows, K = tables->overlap.columns, used = 0;
    Agreement found = {tables->documents, .mutual_information = mutual_information(&tables->joint),
                       .similarities = allocate(L, sizeof(double))};
    double apart = vector_sum(tables->masses, K) + vector_sum(tables->sizes, L) -
                   2 * best_pairing(&tables->overlap, NULL);
    for (size_t l = 0; l < L; l++)
        for (size_t k = 0; k < K; k++)
            if (matrix_row(&tables->overlap, l)[k] > 0)
                matrix_row(&tables->overlap, l)[k] /= sqrt(tables->sizes[l] * tables->squares[k]);
    double similarity = best_pairing(&tables->overlap, found.similarities);
    for (size_t l = 0; l < L; l++) {
        used += tables->sizes[l] > 0;
        if (tables->sizes[l] == 0)
            found.similarities[l] = NAN;
    }
    found.mean_similarity = similarity / (double)used;
    found.distance = fmax(apart, 0) / (double)(tables->documents * larger(used, K));
    return found;
}

Agreement label_agreement(const Weights *weights, const Labels *labels) {
    size_t L = labels->labels.count, K = weights->values.columns,
           *last_seen = allocate(L, sizeof *last_seen);
    Tables tables = {matrix_new(L, K),
                     matrix_new(L, K),
                     allocate(L, sizeof(double)),
                     allocate(K, sizeof(double)),
                     allocate(K, sizeof(double)),
                     0};
    for (size_t i = 0; i < weights->documents.count; i++) {
        const LabelEntry *first = labels_at(labels, i);
        if (first && !isnan(*matrix_row(&weights->values, i)))
            add_document(&tables, labels, first, matrix_row(&weights->values, i), last_seen);
    }
    if (!tables.documents)
        fail("no document has both weights and a label; the first document is called '%.60s'",
             names_text(&weights->documents, 0));
    Agreement found = measure(&tables);
    matrix_free(&tables.overlap);
    matrix_free(&tables.joint);
    void *const arrays[] = {tables.sizes, tables.masses, tables.squares, last_seen};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    return found;
}
