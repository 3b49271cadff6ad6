// Each kernel of the E step against the obvious loop in doubles, and the weights found with it.
#include <gsl/gsl_sf.h>

#include "check.h"
#include "estimate/weights/methods.h"
#include "numeric/fresh_draws.h"
#include "numeric/mixture_tiles.h"

enum { WORDS = 150 };

typedef struct {
    uint32_t words[WORDS + MIXTURE_PADDING];
    float counts[WORDS + MIXTURE_PADDING];
    SparseDocument document;
} Sample;

// What lies past the last cell is not zero, and must not count.
static void draw_document(Sample *sample, size_t size) {
    for (size_t i = 0; i < COUNT_OF(sample->words); i++) {
        sample->words[i] = (uint32_t)(i * 37 % WORDS);
        sample->counts[i] = (float)(1 + any_below(9));
    }
    sample->document = (SparseDocument){sample->words, sample->counts, size, 0};
}

// Sets the gradient of the log-likelihood in the weights, and returns the log-likelihood.
static double plain_step(const SparseDocument *document, const Matrix *A, const double *weights,
                         double *weight_gradient, Matrix *topic_gradient) {
    double likelihood = 0;
    vector_fill(weight_gradient, 0, A->columns);
    for (size_t i = 0; i < document->size; i++) {
        const double *row = matrix_row(A, document->words[i]),
                     chance = vector_dot(row, weights, A->columns);
        likelihood += document->counts[i] * log(chance);
        vector_add_scaled(weight_gradient, document->counts[i] / chance, row, A->columns);
        if (topic_gradient)
            vector_add_scaled(matrix_row(topic_gradient, document->words[i]),
                              document->counts[i] / chance, weights, A->columns);
    }
    return likelihood;
}

static float *as_floats(const Matrix *matrix, size_t width) {
    float *table = allocate_aligned(matrix->rows * width, sizeof *table);
    for (size_t j = 0; j < matrix->rows; j++)
        for (size_t k = 0; k < matrix->columns; k++)
            table[j * width + k] = (float)matrix_row(matrix, j)[k];
    return table;
}

static void kernel_matches(size_t K, CpuLevel level) {
    MixtureKernel kernel = mixture_kernel(K, level);
    Sample sample;
    draw_document(&sample, any_below(WORDS));
    Matrix A = any_topics(WORDS, K), weights = any_matrix(1, K),
           topic_gradient = matrix_new(WORDS, K);
    float *table = as_floats(&A, kernel.width), *w = as_floats(&weights, kernel.width),
          *found = as_floats(&topic_gradient, kernel.width);
    _Alignas(64) float found_gradient[MOST_WIDTH];
    double weight_gradient[MOST_WIDTH] = {0},
           likelihood =
               plain_step(&sample.document, &A, weights.values, weight_gradient, &topic_gradient);
    _Alignas(64) float chances[16];
    kernel.chances(sample.words, COUNT_OF(chances), table, kernel.width, w, chances);
    for (size_t i = 0; i < COUNT_OF(chances); i++)
        CHECK_CLOSE(chances[i], vector_dot(matrix_row(&A, sample.words[i]), weights.values, K),
                    1e-5 * chances[i]);
    for (int with_gradient = 0; with_gradient < 2; with_gradient++) {
        double logs = kernel.step(&sample.document, table, kernel.width, w, found_gradient,
                                  with_gradient ? found : NULL);
        if (with_gradient)
            CHECK_CLOSE(logs, likelihood, 1e-3);
        for (size_t k = 0; k < K; k++)
            CHECK_CLOSE(found_gradient[k], weight_gradient[k], 1e-5 * weight_gradient[k]);
    }
    for (size_t j = 0; j < WORDS; j++)
        for (size_t k = 0; k < K; k++)
            CHECK_CLOSE(found[j * kernel.width + k], matrix_row(&topic_gradient, j)[k],
                        1e-5 * matrix_row(&topic_gradient, j)[k]);
    free(table);
    free(w);
    free(found);
    matrix_free(&A);
    matrix_free(&weights);
    matrix_free(&topic_gradient);
}

static LeftOutSums plain_left_out(const SparseDocument *document, const Matrix *A,
                                  const Matrix *rule, double *tokens, double *squares,
                                  Matrix *topic_gradient) {
    const double *w = rule->values, *cuts = matrix_row(rule, 1), *floors = matrix_row(rule, 2);
    size_t K = A->columns;
    LeftOutSums sums = {0};
    for (size_t i = 0; i < document->size; i++) {
        const double *row = matrix_row(A, document->words[i]), count = document->counts[i],
                     own = vector_dot(row, w, K);
        double others[MOST_WIDTH] = {0};
        for (size_t k = 0; k < K; k++)
            others[k] = fmax(w[k] - cuts[k] * w[k] * row[k] / own, floors[k]);
        double chance = vector_dot(row, others, K);
        for (size_t k = 0; k < K; k++) {
            tokens[k] += count * others[k] * row[k] / chance;
            squares[k] += count * pow(others[k] * row[k] / chance, 2);
        }
        vector_add_scaled(matrix_row(topic_gradient, document->words[i]), count / chance, others,
                          K);
        sums.logs += count * log(chance);
    }
    sums.purity = vector_sum(squares, K);
    return sums;
}

static void left_out_kernel_matches(size_t K, CpuLevel level) {
    MixtureKernel kernel = mixture_kernel(K, level);
    size_t width = kernel.width;
    Sample sample;
    draw_document(&sample, any_below(WORDS));
    Matrix A = any_topics(WORDS, K), rule = any_matrix(3, K), topic_gradient = matrix_new(WORDS, K);
    for (size_t k = 0; k < K; k++) // so that some weights come to their floors, and some do not
        matrix_row(&rule, 2)[k] = 0.05 + 0.3 * matrix_row(&rule, 2)[k];
    float *table = as_floats(&A, width), *rows = as_floats(&rule, width),
          *found = as_floats(&topic_gradient, width);
    _Alignas(64) float found_tokens[MOST_WIDTH], found_squares[MOST_WIDTH];
    double tokens[MOST_WIDTH] = {0}, squares[MOST_WIDTH] = {0};
    LeftOutSums wanted =
                    plain_left_out(&sample.document, &A, &rule, tokens, squares, &topic_gradient),
                sums = kernel.left_out_step(&sample.document, table, width, rows,
                                            (LeaveOut){rows + width, rows + 2 * width},
                                            found_tokens, found);
    CHECK_CLOSE(sums.logs, wanted.logs, 2e-3);
    CHECK_CLOSE(sums.purity, wanted.purity, 1e-4 * wanted.purity);
    for (size_t k = 0; k < K; k++) {
        CHECK_CLOSE(found_tokens[k], tokens[k], 1e-4 * tokens[k]);
        for (size_t j = 0; j < WORDS; j++)
            CHECK_CLOSE(found[j * width + k], matrix_row(&topic_gradient, j)[k],
                        1e-4 * matrix_row(&topic_gradient, j)[k]);
    }
    Tiles tiles = tile_document(&sample.document, table, &kernel);
    tiled_step(&tiles, rows, &(LeaveOut){rows + width, rows + 2 * width}, found_tokens,
               found_squares);
    for (size_t k = 0; k < K; k++) {
        CHECK_CLOSE(found_tokens[k], tokens[k], 1e-4 * tokens[k]);
        CHECK_CLOSE(found_squares[k], squares[k], 1e-4 * squares[k]);
    }
    // With no cuts and no floors, the obvious loop takes the plain step.
    vector_fill(matrix_row(&rule, 1), 0, 2 * K);
    vector_fill(tokens, 0, K);
    vector_fill(squares, 0, K);
    plain_left_out(&sample.document, &A, &rule, tokens, squares, &topic_gradient);
    for (int with_squares = 0; with_squares < 2; with_squares++) {
        tiled_step(&tiles, rows, NULL, found_tokens, with_squares ? found_squares : NULL);
        for (size_t k = 0; k < K; k++)
            CHECK_CLOSE(found_tokens[k], tokens[k], 1e-5 * tokens[k]);
    }
    for (size_t k = 0; k < K; k++)
        CHECK_CLOSE(found_squares[k], squares[k], 1e-5 * squares[k]);
    free(tiles.lines);
    free(table);
    free(rows);
    free(found);
    matrix_free(&A);
    matrix_free(&rule);
    matrix_free(&topic_gradient);
}

static double exact_draws(double count, double mean) {
    return mean * (gsl_sf_psi(mean + count) - gsl_sf_psi(mean));
}

// One document of one word, over the whole range of counts and concentrations.
static void fresh_draws_match_the_gamma_function(void) {
    static const float COUNTS[] = {1, 2, 3, 7, 100, 1e4F, 1e7F, 1e12F};
    for (const float *count = COUNTS; count < COUNTS + COUNT_OF(COUNTS); count++)
        for (int power = -14; power <= 32; power++) {
            const float chance = 0.01F, concentration = exp2f((float)power) / 256 / chance;
            float counts[DRAW_LANES] = {*count, 5}, chances[DRAW_LANES] = {chance},
                  draws[DRAW_LANES];
            double mean = (double)concentration * chance, wanted = exact_draws(*count, mean),
                   own = fresh_draws_and_likelihood(counts, chances, 1, concentration, draws);
            CHECK_CLOSE(*draws, wanted, 0.005 * wanted);
            fresh_draws(counts, chances, 1, concentration, draws);
            CHECK_CLOSE(*draws, wanted, 0.005 * wanted);
            if (*count <= 1e4F)
                CHECK_CLOSE(own + count_terms(counts, 1) +
                                concentration_terms(*count, 1, concentration),
                            gsl_sf_lnpoch(mean, *count) - gsl_sf_lnpoch(concentration, *count),
                            0.03 + 1e-6 * fabs(own));
        }
}

// A step on counts that repeat is the plain step on their fresh draws, in every kernel.
static void repeats_weigh_as_their_draws(size_t K, CpuLevel level) {
    MixtureKernel kernel = mixture_kernel(K, level);
    size_t width = kernel.width;
    Sample sample;
    draw_document(&sample, any_below(WORDS));
    sample.counts[0] = 0;
    sample.document.concentration = 40;
    Matrix A = any_topics(WORDS, K), weights = any_matrix(1, K), gradient = matrix_new(WORDS, K);
    double wanted[MOST_WIDTH] = {0}, likelihood = 0;
    for (size_t i = 1; i < sample.document.size; i++) {
        const double *row = matrix_row(&A, sample.words[i]),
                     chance = vector_dot(row, weights.values, K), mean = 40 * chance;
        vector_add_scaled(wanted, exact_draws(sample.counts[i], mean) / chance, row, K);
        likelihood += gsl_sf_lnpoch(mean, sample.counts[i]) - log(40);
    }
    likelihood -= count_terms(sample.counts, sample.document.size);
    float *table = as_floats(&A, width), *w = as_floats(&weights, width),
          *sums = as_floats(&gradient, width);
    _Alignas(64) float found[4][MOST_WIDTH], none[MOST_WIDTH] = {0}, squares[MOST_WIDTH];
    LeaveOut nothing = {none, none};
    double room = 0.03 * (double)sample.document.size;
    CHECK_CLOSE(kernel.step(&sample.document, table, width, w, found[0], sums), likelihood, room);
    CHECK_CLOSE(
        kernel.left_out_step(&sample.document, table, width, w, nothing, found[1], sums).logs,
        likelihood, room);
    Tiles tiles = tile_document(&sample.document, table, &kernel);
    tiled_step(&tiles, w, NULL, found[2], NULL);
    tiled_step(&tiles, w, &nothing, found[3], squares);
    for (size_t k = 0; k < K; k++) {
        found[0][k] *= w[k];
        for (size_t way = 0; way < COUNT_OF(found); way++)
            CHECK_CLOSE(found[way][k], wanted[k] * w[k], 0.005 * wanted[k] * w[k] + 1e-9);
    }
    free(tiles.lines);
    free(table);
    free(w);
    free(sums);
    matrix_free(&A);
    matrix_free(&weights);
    matrix_free(&gradient);
}

// At the maximum on the simplex, no topic's gradient is more than the document's tokens.
static void likelihood_is_at_its_maximum(size_t K) {
    Sample sample;
    draw_document(&sample, 1 + any_below(64));
    Matrix A = any_topics(WORDS, K);
    FloatTopics topics = float_topics(&A);
    double weights[MOST_WIDTH], weight_gradient[MOST_WIDTH];
    CHECK(likelihood_weights(&topics, &sample.document, 0, weights));
    CHECK_CLOSE(vector_sum(weights, K), 1, 1e-6);
    plain_step(&sample.document, &A, weights, weight_gradient, NULL);
    CHECK_CLOSE(weight_gradient[vector_argmax(weight_gradient, K)] /
                    vector_dot(weight_gradient, weights, K),
                1, 5e-5);
    free(topics.table);
    matrix_free(&A);
}

static void a_billion_tokens_keep_their_precision(void) {
    const double truth[] = {0.6, 0.3, 0.099, 0.001}, tokens = 1e9;
    Sample sample;
    draw_document(&sample, WORDS);
    Matrix A = any_topics(WORDS, 4);
    double frequencies[WORDS], by_likelihood[4], by_squares[4];
    for (size_t i = 0; i < WORDS; i++) {
        frequencies[sample.words[i]] = vector_dot(matrix_row(&A, sample.words[i]), truth, 4);
        sample.counts[i] = (float)(tokens * frequencies[sample.words[i]]);
    }
    FloatTopics topics = float_topics(&A);
    LeastSquares squares = least_squares_new(&A, frequencies);
    CHECK(likelihood_weights(&topics, &sample.document, 0, by_likelihood));
    CHECK(least_squares_weights(&squares, &sample.document, tokens, by_squares));
    for (size_t k = 0; k < 4; k++) {
        CHECK_CLOSE(by_likelihood[k], truth[k], 1e-4);
        CHECK_CLOSE(by_squares[k], truth[k], 1e-6);
    }
    least_squares_free(&squares);
    free(topics.table);
    matrix_free(&A);
}

int main(void) {
    for (CpuLevel level = CPU_PORTABLE; level <= cpu_level(); level++) {
        for (size_t K = 1; K <= 200; K++) {
            kernel_matches(K, level);
            left_out_kernel_matches(K, level);
            repeats_weigh_as_their_draws(K, level);
        }
        kernel_matches(1000, level);
        left_out_kernel_matches(1000, level);
        report_kernel("EM steps", level);
    }
    for (size_t round = 0; round < 200; round++)
        likelihood_is_at_its_maximum(1 + round % 25);
    a_billion_tokens_keep_their_precision();
    fresh_draws_match_the_gamma_function();
    return 0;
}
