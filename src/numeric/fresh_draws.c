#include "numeric/fresh_draws.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>

#include "base/cpu.h"
#include "numeric/float_rows.h"

#define INLINE static inline __attribute__((always_inline))

// 2 atanh z, for z up to 1/3.
INLINE float twice_atanh(float z) {
    float s = z * z;
    return z * (2 + s * (2.0F / 3 + s * (2.0F / 5 + s * (2.0F / 7 + s * (2.0F / 9 + s * 0.2F)))));
}

typedef struct {
    float draws, likelihood;
} Cell;

// With m = c − 1 repeats and a = μ + ½, Stirling's series gives
//
//     lnΓ(μ + c) − lnΓ(μ + 1) = a log(1 + m/a) + m log(1 + a/m) + m / (24 a (a + m)) + m log m − m.
//
// Either of a and m may be a million times the other, so the small logarithm is found by itself.
INLINE Cell one_cell(float count, float chance, float concentration) {
    float first = count < 1 ? count : 1, mean = concentration * chance, a = mean + 0.5F,
          m = count - first + 1e-12F, less = a < m ? a : m, more = a < m ? m : a;
    float small = twice_atanh(less / (2 * more + less)), top = fraction_of(more),
          bottom = fraction_of(less),
          large = small + (float)(exponent_of(more) - exponent_of(less)) * 0.69314718F +
                  twice_atanh((top - bottom) / (top + bottom));
    float inverse = 1 / (a * (a + m)), correction = m * inverse * (1.0F / 24),
          slope = (a < m ? large : small) - correction * (2 * a + m) * inverse;
    return (Cell){first + mean * slope,
                  first * fast_log(chance) + less * large + more * small + correction};
}

VECTORISED void fresh_draws(const float *restrict counts, const float *restrict chances,
                            size_t size, float concentration, float *restrict draws) {
    for (size_t first = 0; first < size; first += DRAW_LANES) {
#pragma omp simd simdlen(DRAW_LANES)
        for (size_t i = first; i < first + DRAW_LANES; i++)
            draws[i] = one_cell(counts[i], chances[i], concentration).draws;
    }
}

VECTORISED double fresh_draws_and_likelihood(const float *restrict counts,
                                             const float *restrict chances, size_t size,
                                             float concentration, float *restrict draws) {
    float sums[DRAW_LANES] = {0};
    for (size_t first = 0; first < size; first += DRAW_LANES) {
        int left = size - first < DRAW_LANES ? (int)(size - first) : DRAW_LANES;
        const float *restrict count = counts + first, *restrict chance = chances + first;
        float *restrict draw = draws + first;
#pragma omp simd simdlen(DRAW_LANES)
        for (int i = 0; i < DRAW_LANES; i++) {
            Cell cell = one_cell(count[i], chance[i], concentration);
            draw[i] = cell.draws;
            sums[i] += (float)(i < left) * cell.likelihood;
        }
    }
    return row_sum(sums, DRAW_LANES);
}

double count_terms(const float *counts, size_t size) {
    double sum = 0;
    for (size_t i = 0; i < size; i++) {
        double m = (double)counts[i] - 1;
        sum -= m > 1 ? m - m * log(m) : m > 0;
    }
    return sum;
}

double concentration_terms(double tokens, double cells, double concentration) {
    return cells * log(concentration) - gsl_sf_lnpoch(concentration, tokens);
}
