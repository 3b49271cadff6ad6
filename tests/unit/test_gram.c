// The matrix-free operator against a dense G, built from its definition.
#include "base/threads.h"
#include "check.h"
#include "estimate/spectral/gram.h"

enum { DOCUMENTS = 1501, WORDS = 61 };

typedef struct {
    Matrix counts;
    double lengths[DOCUMENTS]; // longer than the counts, as after thresholding
} Sample;

static void draw_sample(Sample *sample, size_t greatest_count) {
    sample->counts = matrix_new(DOCUMENTS, WORDS);
    for (size_t i = 0; i < DOCUMENTS; i++) {
        double *row = matrix_row(&sample->counts, i), density = any_fraction();
        for (size_t j = 0; j < WORDS; j++)
            row[j] = any_fraction() < density ? 1 + (double)any_below(greatest_count) : 0;
        sample->lengths[i] = vector_sum(row, WORDS) + 1 + (double)any_below(3);
    }
}

static Corpus *corpus_of(const Sample *sample, uint64_t budget) {
    Corpus *corpus = corpus_new(budget);
    for (size_t i = 0; i < DOCUMENTS; i++) {
        uint32_t words[WORDS];
        uint64_t counts[WORDS];
        size_t size = 0;
        for (uint32_t j = 0; j < WORDS; j++) {
            words[size] = j;
            counts[size] = (uint64_t)matrix_row(&sample->counts, i)[j];
            size += counts[size] > 0;
        }
        corpus_add(corpus, words, counts, size, (uint64_t)sample->lengths[i]);
    }
    corpus_finish(corpus, WORDS);
    return corpus;
}

static Matrix dense_gram(const Sample *sample, const GramOptions *options) {
    uint32_t *by_length = order_by_falling(sample->lengths, DOCUMENTS);
    double median = sample->lengths[by_length[DOCUMENTS / 2]],
           N = vector_sum(sample->lengths, DOCUMENTS) / DOCUMENTS;
    double M[WORDS] = {0}, total_weight = 0;
    bool capped = options->document_weights == WEIGHTS_CAPPED;
    Matrix G = matrix_new(WORDS, WORDS);
    for (size_t i = 0; i < DOCUMENTS; i++) {
        const double *row = matrix_row(&sample->counts, i), length = sample->lengths[i];
        double weight = capped ? fmin(length, median) : 1;
        total_weight += weight;
        for (size_t j = 0; j < WORDS; j++) {
            M[j] += weight * row[j] / length;
            vector_add_scaled(matrix_row(&G, j), weight * row[j] / (length * length), row, WORDS);
            matrix_row(&G, j)[j] -= weight * row[j] / length / (capped ? length : N);
        }
    }
    for (size_t j = 0; j < WORDS; j++)
        for (size_t l = 0; l < WORDS; l++)
            matrix_row(&G, j)[l] *= pow(M[j] / total_weight * M[l] / total_weight, -options->scale);
    free(by_length);
    return G;
}

static void multiply(const Sample *sample, const GramOptions *options, CpuLevel level,
                     uint64_t budget, const double *v, double *product) {
    Corpus *corpus = corpus_of(sample, budget);
    CHECK((corpus_spooled_bytes(corpus) > 0) == (budget < UINT32_MAX));
    Gram gram = gram_new(corpus, options);
    gram.cpu = level;
    Operator G = gram_operator(&gram);
    CHECK(G.size == WORDS);
    double permuted[WORDS], result[WORDS];
    for (size_t row = 0; row < WORDS; row++)
        permuted[row] = v[gram.words[row]];
    G.multiply(G.context, permuted, result);
    for (size_t row = 0; row < WORDS; row++)
        product[gram.words[row]] = result[row];
    gram_free(&gram);
    corpus_free(corpus);
}

static void compare(const Sample *sample, const GramOptions *options) {
    Matrix G = dense_gram(sample, options), v = any_matrix(1, WORDS);
    for (CpuLevel level = CPU_PORTABLE; level <= cpu_level(); level++) {
        double product[WORDS], spooled[WORDS];
        set_thread_count(1);
        multiply(sample, options, level, UINT32_MAX, v.values, product);
        set_thread_count(3);
        multiply(sample, options, level, 1000, v.values, spooled);
        for (size_t j = 0; j < WORDS; j++) {
            double expected = vector_dot(matrix_row(&G, j), v.values, WORDS);
            CHECK_CLOSE(product[j], expected, 1e-12 * fabs(expected));
            CHECK(spooled[j] == product[j]);
        }
        report_kernel("the product with G", level);
    }
    matrix_free(&G);
    matrix_free(&v);
}

int main(void) {
    const size_t greatest_counts[] = {3, 1000, 1000000}; // one for each width of storage
    const GramOptions options[] = {
        {0, WEIGHTS_EQUAL}, {0.5, WEIGHTS_EQUAL}, {0, WEIGHTS_CAPPED}, {0.35, WEIGHTS_CAPPED}};
    static Sample sample;
    for (size_t i = 0; i < COUNT_OF(greatest_counts); i++) {
        draw_sample(&sample, greatest_counts[i]);
        for (size_t o = 0; o < COUNT_OF(options); o++)
            compare(&sample, &options[o]);
        matrix_free(&sample.counts);
    }
    return 0;
}
