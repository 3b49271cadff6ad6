#include "estimate/refine/m_step.h"

#include <math.h>
#include <stdbool.h>

#include "base/memory.h"
#include "base/threads.h"
#include "estimate/tuning.h"
#include "numeric/float_rows.h"
#include "numeric/matrix.h"

// A part's sums are its own, and are added in order. Floats carry them only over a short chunk.
enum { PARTS = 32, CHUNK = 32, LANES = 8, LEAST_SHARED = 1 << 15 };
enum { SUM, RELATIVE_SUM, LOG_SUM, MEASURES };

// The first touch of a page is the dear one, so the threads share the zeroing.
static float *new_rows(size_t words, size_t width) {
    float *rows = allocate_aligned_unzeroed(words * width, sizeof *rows);
#pragma omp parallel for num_threads(thread_count()) if (words * width > LEAST_SHARED)
    for (size_t j = 0; j < words; j++)
        memset(rows + j * width, 0, width * sizeof *rows);
    return rows;
}

TopicTable topic_table_new(const MixtureKernel *kernel, size_t words, size_t active,
                           const float *frequencies) {
    size_t width = kernel->width;
    return (TopicTable){kernel->K,
                        width,
                        words,
                        active,
                        frequencies,
                        new_rows(words, width),
                        new_rows(words, width),
                        new_rows(words, width),
                        allocate(width, sizeof(double)),
                        allocate(width, sizeof(double)),
                        0,
                        allocate(width, sizeof(float)),
                        allocate(width, sizeof(float))};
}

void topic_table_free(TopicTable *table) {
    void *const arrays[] = {table->estimate, table->lookahead, table->gradient, table->sums,
                            table->scales,   table->tokens,    table->strength};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}

static inline __attribute__((always_inline)) float
rate_of(float word_tokens, float topic_tokens, float shape, float strength, float rarity) {
    Fraction rate = m_step_formula(word_tokens, topic_tokens, shape, strength, rarity);
    return rate.numerator / rate.denominator;
}

// What a sweep over the table does to each row, before it measures the columns.
typedef struct {
    bool updates; // takes the M step, or else only drops the momentum
    float momentum;
    float shapes[MOST_WIDTH]; // s, and 0 in the padding
} Sweep;

static inline __attribute__((always_inline)) void update_row(const TopicTable *table,
                                                             const Sweep *how, size_t j) {
    size_t width = table->width;
    float *restrict estimate = table->estimate + j * width;
    float *restrict lookahead = table->lookahead + j * width;
    const float *restrict gradient = table->gradient + j * width, *restrict tokens = table->tokens,
                          *restrict strength = table->strength, *restrict shapes = how->shapes;
    float rarity = 1 / table->frequencies[j], momentum = how->momentum;
    FOR_LANES(k, width) {
        float fresh =
            rate_of(lookahead[k] * gradient[k], tokens[k], shapes[k], strength[k], rarity);
        lookahead[k] = with_momentum(fresh, estimate[k], momentum);
        estimate[k] = fresh;
    }
}

// Logarithms are dear, so each column takes one only, of its product over the chunk.
VECTORISED static void sweep_chunk(const TopicTable *table, const Sweep *how, size_t first,
                                   size_t end, double *measures) {
    size_t width = table->width;
    for (size_t j = first; j < end; j++)
        if (how->updates)
            update_row(table, how, j);
        else
            memcpy(table->lookahead + j * width, table->estimate + j * width,
                   width * sizeof(float));
    float rarities[CHUNK];
    for (size_t j = first; j < end; j++)
        rarities[j - first] = 1 / table->frequencies[j];
    for (size_t k = 0; k < width; k += LANES) {
        float sums[LANES] = {0}, relative[LANES] = {0}, fractions[LANES] = {1, 1, 1, 1, 1, 1, 1, 1};
        int32_t exponents[LANES] = {0};
        for (size_t j = first; j < end; j++) {
            const float *lookahead = table->lookahead + j * width + k;
#pragma omp simd
            for (size_t l = 0; l < LANES; l++) {
                float ratio = lookahead[l] * rarities[j - first];
                sums[l] += lookahead[l];
                relative[l] += ratio;
                fractions[l] *= fraction_of(ratio);
                exponents[l] += exponent_of(ratio);
            }
        }
#pragma omp simd
        for (size_t l = 0; l < LANES; l++) {
            measures[SUM * width + k + l] += sums[l];
            measures[RELATIVE_SUM * width + k + l] += relative[l];
            measures[LOG_SUM * width + k + l] += fast_log(fractions[l]) + M_LN2 * exponents[l];
        }
    }
}

// Also sets the sums, the scales and the log prior.
static void sweep_table(TopicTable *table, const Sweep *how) {
    size_t width = table->width, words = table->active;
    Matrix parts = matrix_new(PARTS, MEASURES * width);
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(thread_count()) if (words * width > LEAST_SHARED)
    for (size_t part = 0; part < PARTS; part++)
        for (size_t first = part * words / PARTS, end = (part + 1) * words / PARTS; first < end;
             first += CHUNK)
            sweep_chunk(table, how, first, smaller(first + CHUNK, end), matrix_row(&parts, part));
    double *measures = matrix_column_sums(&parts), V = (double)words;
    table->log_prior = 0;
    for (size_t k = 0; k < table->K; k++) {
        double mean_relative = measures[RELATIVE_SUM * width + k] / V;
        table->sums[k] = measures[SUM * width + k];
        table->scales[k] = table->sums[k] / mean_relative;
        table->log_prior += measures[LOG_SUM * width + k] - V * log(mean_relative);
    }
    matrix_free(&parts);
    free(measures);
}

void topic_table_drop_momentum(TopicTable *table) {
    sweep_table(table, &(Sweep){.updates = false});
}

void topic_table_keep_lookahead(TopicTable *table, size_t rows) {
    memcpy(table->estimate, table->lookahead, rows * table->width * sizeof *table->estimate);
}

void topic_table_activate_all(TopicTable *table) {
    for (size_t row = table->active; row < table->words; row++)
        for (size_t k = 0; k < table->K; k++)
            table->lookahead[row * table->width + k] =
                (float)(table->frequencies[row] * table->sums[k]);
    table->active = table->words;
}

void m_step(TopicTable *table, const double *tokens, double shape, double momentum) {
    Sweep how = {.updates = true, .momentum = (float)momentum};
    for (size_t k = 0; k < table->width; k++) {
        how.shapes[k] = k < table->K ? (float)shape : 0;
        table->tokens[k] = k < table->K ? (float)tokens[k] : 1;
        table->strength[k] = (float)(shape * table->scales[k]);
    }
    sweep_table(table, &how);
}

void topic_table_round_to_prior(TopicTable *table, double shape) {
#pragma omp parallel for num_threads(thread_count())
    for (size_t j = 0; j < table->active; j++) {
        float *restrict row = table->estimate + j * table->width,
                        rarity = 1 / table->frequencies[j];
        for (size_t k = 0; k < table->K; k++) {
            float least = rate_of(0, table->tokens[k], (float)shape, table->strength[k], rarity);
            row[k] = row[k] < NEAR_THE_PRIOR * least ? least : row[k];
        }
    }
    topic_table_drop_momentum(table);
}
