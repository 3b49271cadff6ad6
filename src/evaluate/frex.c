#include "evaluate/frex.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <stdbool.h>

#include "base/memory.h"
#include "numeric/vector.h"

enum { PROBABILITY, EXCLUSIVITY, MEASURES, SAMPLE = 1024 };

// The values of one measure that lie above a floor, and among them those of the leaders.
typedef struct {
    double floor, *values, *leading;
    size_t count, capacity, leading_capacity;
} Heights;

static double exclusivity(double probability, double sum) {
    return probability > 0 ? probability / sum : 0;
}

// An even sample of the words tells roughly where the top share begins.
static void set_floors(const Matrix *A, const double *sums, size_t topic, double share,
                       Heights *heights) {
    double sample[MEASURES][SAMPLE];
    size_t size = smaller(A->rows, SAMPLE);
    for (size_t i = 0; i < size; i++) {
        size_t j = i * A->rows / size;
        sample[PROBABILITY][i] = matrix_row(A, j)[topic];
        sample[EXCLUSIVITY][i] = exclusivity(sample[PROBABILITY][i], sums[j]);
    }
    for (int m = 0; m < MEASURES; m++)
        heights[m].floor =
            share < 1 && size
                ? gsl_stats_select(sample[m], 1, size, (size_t)((1 - share) * (double)size))
                : -1;
}

static size_t count_below(const double *sorted, size_t count, double value) {
    size_t low = 0;
    for (; count > 1; count -= count / 2)
        low += sorted[low + count / 2 - 1] < value ? count / 2 : 0;
    return low + (count && sorted[low] < value);
}

// Replaces each leader's value by the share of all `total` words that do not exceed it.
static void to_scaled_ranks(Heights *heights, size_t leaders, size_t total) {
    double *sorted = allocate(leaders, sizeof *sorted);
    size_t *exceeding = allocate(leaders + 1, sizeof *exceeding);
    vector_copy(sorted, heights->leading, leaders);
    gsl_sort(sorted, 1, leaders);
    for (size_t i = 0; i < heights->count; i++)
        exceeding[count_below(sorted, leaders, heights->values[i])]++;
    for (size_t i = leaders; i > 0; i--) // entry i comes to count those that exceed i or more
        exceeding[i - 1] += exceeding[i];
    for (size_t i = 0; i < leaders; i++)
        heights->leading[i] =
            (double)(total - exceeding[count_below(sorted, leaders, heights->leading[i]) + 1]) /
            (double)total;
    free(sorted);
    free(exceeding);
}

static double harmonic_mean(double a, double b) {
    return 2 / (1 / a + 1 / b);
}

static void score_leaders(Heights *heights, size_t total, FrexLeaders *leaders) {
    for (int m = 0; m < MEASURES; m++)
        to_scaled_ranks(&heights[m], leaders->count, total);
    leaders->scores = allocate(leaders->count, sizeof *leaders->scores);
    for (size_t i = 0; i < leaders->count; i++)
        leaders->scores[i] =
            harmonic_mean(heights[PROBABILITY].leading[i], heights[EXCLUSIVITY].leading[i]);
    size_t fewest = smaller(heights[PROBABILITY].count, heights[EXCLUSIVITY].count);
    leaders->bound =
        fewest < total ? harmonic_mean((double)(total - fewest) / (double)total, 1) : 0;
    for (int m = 0; m < MEASURES; m++) {
        free(heights[m].values);
        free(heights[m].leading);
    }
}

static inline bool keep_if_high(Heights *heights, double value) {
    if (value <= heights->floor)
        return false;
    RESERVE(heights->values, heights->capacity, heights->count + 1);
    heights->values[heights->count++] = value;
    return true;
}

static void add_leader(FrexLeaders *leaders, size_t *capacity, Heights *heights, uint32_t word) {
    RESERVE(leaders->words, *capacity, leaders->count + 1);
    for (Heights *measure = heights; measure < heights + MEASURES; measure++) {
        RESERVE(measure->leading, measure->leading_capacity, leaders->count + 1);
        measure->leading[leaders->count] = measure->values[measure->count - 1];
    }
    leaders->words[leaders->count++] = word;
}

FrexLeaders *frex_leaders(const Matrix *A, size_t first, size_t count, double share) {
    FrexLeaders *leaders = allocate(count, sizeof *leaders);
    Heights(*heights)[MEASURES] = allocate(count, sizeof *heights);
    size_t *capacities = allocate(count, sizeof *capacities);
    double *sums = allocate(A->rows, sizeof *sums);
    for (size_t j = 0; j < A->rows; j++)
        sums[j] = vector_sum(matrix_row(A, j), A->columns);
    for (size_t k = 0; k < count; k++)
        set_floors(A, sums, first + k, share, heights[k]);
    for (uint32_t j = 0; j < A->rows; j++)
        for (size_t k = 0; k < count; k++) {
            double probability = matrix_row(A, j)[first + k];
            bool is_likely = keep_if_high(&heights[k][PROBABILITY], probability),
                 is_own = keep_if_high(&heights[k][EXCLUSIVITY], exclusivity(probability, sums[j]));
            if (is_likely && is_own && probability > 0)
                add_leader(&leaders[k], &capacities[k], heights[k], j);
        }
    for (size_t k = 0; k < count; k++)
        score_leaders(heights[k], A->rows, &leaders[k]);
    free(sums);
    free(capacities);
    free(heights);
    return leaders;
}
