#include "analyse/measures/label_agreement.h"

#include <math.h>

#include "base/error.h"
#include "numeric/assignment.h"
#include "numeric/matrix.h"

// Sums over documents. Matrices have a row for each label and a column for each topic.
typedef struct {
    Matrix overlap;           // Σ y W, where y is 1 if the document has the label
    Matrix joint;             // how often the label is the first and the topic the greatest
    double *sizes;            // Σ y, for each label
    double *masses, *squares; // Σ W and Σ W², for each topic
    size_t documents;
} LabelSums;

// `last_seen` has, for each label, the number of the last document that had it.
static void add_document(LabelSums *sums, const Labels *labels, const LabelEntry *first,
                         const double *weights, size_t *last_seen) {
    size_t K = sums->overlap.columns;
    sums->documents++;
    matrix_row(&sums->joint, first->label)[vector_argmax(weights, K)]++;
    for (size_t k = 0; k < K; k++) {
        sums->masses[k] += weights[k];
        sums->squares[k] += weights[k] * weights[k];
    }
    for (const LabelEntry *entry = first; entry;
         entry = entry->next == NO_NAME ? NULL : &labels->entries[entry->next]) {
        if (last_seen[entry->label] == sums->documents)
            continue; // a repeated row
        last_seen[entry->label] = sums->documents;
        vector_add_scaled(matrix_row(&sums->overlap, entry->label), 1, weights, K);
        sums->sizes[entry->label]++;
    }
}

static double entropy(const double *counts, size_t size) {
    double total = vector_sum(counts, size), sum = 0;
    for (size_t i = 0; i < size; i++)
        if (counts[i] > 0)
            sum -= counts[i] / total * log(counts[i] / total);
    return sum;
}

// Normalised by the mean of the two entropies.
static double mutual_information(const Matrix *joint) {
    Matrix transposed = matrix_transposed(joint);
    double *topics = matrix_column_sums(joint), *labels = matrix_column_sums(&transposed);
    double entropies = entropy(topics, joint->columns) + entropy(labels, joint->rows);
    matrix_free(&transposed);
    free(topics);
    free(labels);
    return entropies > 0
               ? 2 * (1 - entropy(joint->values, joint->rows * joint->columns) / entropies)
               : 1;
}

// Pairs rows with columns for the greatest total, which it returns. `of_each_row` may be NULL.
static double best_pairing(const Matrix *gains, double *of_each_row) {
    bool transposes = gains->rows > gains->columns;
    Matrix costs = transposes ? matrix_transposed(gains) : matrix_copy(gains);
    vector_scale(costs.values, -1, costs.rows * costs.columns);
    uint32_t *partners = allocate(costs.rows, sizeof *partners);
    double total = -assign_rows(&costs, partners);
    for (size_t i = 0; of_each_row && i < costs.rows; i++)
        of_each_row[transposes ? partners[i] : i] = -matrix_row(&costs, i)[partners[i]];
    matrix_free(&costs);
    free(partners);
    return total;
}

// Turns the overlaps into cosines.
static LabelAgreement agreement_of(LabelSums *sums) {
    size_t L = sums->overlap.rows, K = sums->overlap.columns, used = 0;
    LabelAgreement found = {sums->documents, .mutual_information = mutual_information(&sums->joint),
                            .similarities = allocate(L, sizeof(double))};
    // A label left without a topic, or the other way round, is compared with zeros. So
    // Σ |W − y| = Σ W + Σ y − 2 Σ y W over the pairs, and the best pairing has the most overlap.
    double l1 = vector_sum(sums->masses, K) + vector_sum(sums->sizes, L) -
                2 * best_pairing(&sums->overlap, NULL);
    for (size_t l = 0; l < L; l++)
        for (size_t k = 0; k < K; k++)
            if (matrix_row(&sums->overlap, l)[k] > 0)
                matrix_row(&sums->overlap, l)[k] /= sqrt(sums->sizes[l] * sums->squares[k]);
    double similarity = best_pairing(&sums->overlap, found.similarities);
    for (size_t l = 0; l < L; l++) {
        used += sums->sizes[l] > 0;
        if (sums->sizes[l] == 0)
            found.similarities[l] = NAN;
    }
    found.mean_similarity = similarity / (double)used;
    found.distance = fmax(l1, 0) / (double)(sums->documents * larger(used, K));
    return found;
}

LabelAgreement label_agreement(const Weights *weights, const Labels *labels) {
    size_t L = labels->labels.count, K = weights->values.columns,
           *last_seen = allocate(L, sizeof *last_seen);
    LabelSums sums = {matrix_new(L, K),
                      matrix_new(L, K),
                      allocate(L, sizeof(double)),
                      allocate(K, sizeof(double)),
                      allocate(K, sizeof(double)),
                      0};
    for (size_t i = 0; i < weights->documents.count; i++) {
        const LabelEntry *first = labels_at(labels, i);
        if (first && !isnan(*matrix_row(&weights->values, i)))
            add_document(&sums, labels, first, matrix_row(&weights->values, i), last_seen);
    }
    if (!sums.documents)
        fail("no document has both weights and a label; the first document is called '%.60s'",
             names_text(&weights->documents, 0));
    LabelAgreement found = agreement_of(&sums);
    matrix_free(&sums.overlap);
    matrix_free(&sums.joint);
    void *const arrays[] = {sums.sizes, sums.masses, sums.squares, last_seen};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    return found;
}
