#include "estimate/consensus/left_out.h"

#include "base/memory.h"
#include "estimate/weights/weights.h"

// Sums over documents. Each has a weight of its tokens less one, which is its pairs for a token.
typedef struct {
    double weight;
    double means[MOST_TOPICS], products[MOST_TOPICS];
} Moments;

// A row for each word: its part in each topic, less an even part, which an unknown word is taken to
// have. The caller frees the result.
static float *word_parts(const Topics *refit) {
    const Matrix *A = &refit->probabilities;
    size_t K = A->columns;
    float *parts = allocate(A->rows * K, sizeof *parts);
    for (size_t j = 0; j < A->rows; j++) {
        const double *row = matrix_row(A, j);
        double sum = vector_sum(row, K);
        for (size_t k = 0; sum > 0 && k < K; k++)
            parts[j * K + k] = (float)(row[k] / sum - 1 / (double)K);
    }
    return parts;
}

static void add_document(Moments *moments, const Document *document, const float *parts, size_t K) {
    double sums[MOST_TOPICS], squares[MOST_TOPICS], length = (double)document->length;
    if (length < 2)
        return;
    for (size_t k = 0; k < K; k++)
        sums[k] = squares[k] = 0;
    for (size_t i = 0; i < document->size; i++) {
        const float *row = parts + document->words[i] * K;
        double count = (double)document->counts[i];
#pragma omp simd
        for (size_t k = 0; k < K; k++) {
            sums[k] += count * row[k];
            squares[k] += count * row[k] * row[k];
        }
    }
    moments->weight += length - 1;
    for (size_t k = 0; k < K; k++) {
        moments->means[k] += sums[k] * (length - 1) / length;
        moments->products[k] += (sums[k] * sums[k] - squares[k]) / length;
    }
}

static Moments moments_of(DocumentSource source, const Topics *refit, const float *parts) {
    Moments moments = {0};
    KnownWords known = {.topics = refit};
    Documents block = {0};
    while (source.next(source.context, &block)) {
        keep_known_words(&known, source.words, &block);
        for (Document document = {0}; documents_next(&block, &document);)
            add_document(&moments, &document, parts, refit->probabilities.columns);
    }
    documents_free(&block);
    free(known.rows);
    return moments;
}

static double squares_about(const Moments *moments, size_t k, double mean) {
    return moments->products[k] - 2 * mean * moments->means[k] + mean * mean * moments->weight;
}

static void add_spreads(LeftOutTest *test, const Moments *all, const Moments *fitted,
                        const uint32_t *partners, size_t K) {
    test->fitted.weight += fitted->weight;
    test->left_out.weight += all->weight - fitted->weight;
    for (size_t k = 0; all->weight > 0 && k < K; k++) {
        double mean = all->means[partners[k]] / all->weight,
               own = squares_about(fitted, partners[k], mean);
        test->fitted.squares[k] += own;
        test->left_out.squares[k] += squares_about(all, partners[k], mean) - own;
    }
}

bool left_out_test_add(LeftOutTest *test, const Topics *refit, const uint32_t *partners,
                       DocumentSource whole, DocumentSource sample) {
    float *parts = word_parts(refit);
    Moments all = moments_of(whole, refit, parts), fitted = moments_of(sample, refit, parts);
    free(parts);
    add_spreads(test, &all, &fitted, partners, refit->probabilities.columns);
    return fitted.weight <= all.weight;
}

void left_out_test_add_apart(LeftOutTest *test, const Topics *fit, const uint32_t *partners,
                             DocumentSource rest, DocumentSource sample) {
    size_t K = fit->probabilities.columns;
    float *parts = word_parts(fit);
    Moments all = moments_of(rest, fit, parts), fitted = moments_of(sample, fit, parts);
    free(parts);
    all.weight += fitted.weight;
    vector_add_scaled(all.means, 1, fitted.means, K);
    vector_add_scaled(all.products, 1, fitted.products, K);
    add_spreads(test, &all, &fitted, partners, K);
}

double left_out_variance_ratio(const LeftOutTest *test, size_t k) {
    if (test->left_out.weight <= 0 || test->fitted.squares[k] <= 0)
        return 0;
    return test->left_out.squares[k] / test->left_out.weight /
           (test->fitted.squares[k] / test->fitted.weight);
}
