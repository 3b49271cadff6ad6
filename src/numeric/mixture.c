#include "numeric/mixture.h"

#include <stdbool.h>

#include "base/memory.h"
#include "numeric/float_rows.h"
#include "numeric/fresh_draws.h"

static inline float chance_of(const float *row, const float *weights, size_t width) {
    float chance = 0;
#pragma omp simd reduction(+ : chance)
    for (size_t k = 0; k < width; k++)
        chance += row[k] * weights[k];
    return chance > LEAST_CHANCE ? chance : LEAST_CHANCE;
}

static void chances_portable(const uint32_t *words, size_t size, const float *topics, size_t width,
                             const float *weights, float *chances) {
    for (size_t i = 0; i < size; i++)
        chances[i] = chance_of(topics + words[i] * width, weights, width);
}

// The count by which cell i is weighed. It adds to the log-likelihood, unless that is NULL.
static float weighed_count(const SparseDocument *document, size_t i, float chance,
                           double *likelihood) {
    float count = document->counts[i], draws[DRAW_LANES] = {count};
    double own = 0;
    if (document->concentration > 0 && count > 1)
        own = fresh_draws_and_likelihood((float[DRAW_LANES]){count}, (float[DRAW_LANES]){chance}, 1,
                                         document->concentration, draws);
    else if (likelihood)
        own = count * fast_log(chance);
    if (likelihood)
        *likelihood += own;
    return *draws;
}

static double step_portable(const SparseDocument *document, const float *topics, size_t width,
                            const float *restrict weights, float *restrict weight_gradient,
                            float *restrict topic_gradient) {
    double likelihood = 0;
    memset(weight_gradient, 0, width * sizeof *weight_gradient);
    for (size_t i = 0; i < document->size; i++) {
        size_t at = document->words[i] * width;
        float chance = chance_of(topics + at, weights, width),
              ratio =
                  weighed_count(document, i, chance, topic_gradient ? &likelihood : NULL) / chance;
        for (size_t k = 0; k < width; k++)
            weight_gradient[k] += ratio * topics[at + k];
        for (size_t k = 0; topic_gradient && k < width; k++)
            topic_gradient[at + k] += ratio * weights[k];
    }
    return likelihood;
}

static LeftOutSums left_out_portable(const SparseDocument *document, const float *topics,
                                     size_t width, const float *restrict weights, LeaveOut rule,
                                     float *restrict tokens, float *restrict topic_gradient) {
    LeftOutSums sums = {0};
    float others[MOST_WIDTH];
    memset(tokens, 0, width * sizeof *tokens);
    for (size_t i = 0; i < document->size; i++) {
        size_t at = document->words[i] * width;
        float inverse = 1 / chance_of(topics + at, weights, width), purity = 0;
        for (size_t k = 0; k < width; k++) {
            float left = weights[k] - rule.cuts[k] * weights[k] * (topics[at + k] * inverse);
            others[k] = left > rule.floors[k] ? left : rule.floors[k];
        }
        float chance = chance_of(topics + at, others, width),
              ratio =
                  weighed_count(document, i, chance, topic_gradient ? &sums.logs : NULL) / chance;
#pragma omp simd reduction(+ : purity)
        for (size_t k = 0; k < width; k++) {
            float joint = others[k] * topics[at + k];
            tokens[k] += ratio * joint;
            purity += ratio * joint * joint;
        }
        for (size_t k = 0; topic_gradient && k < width; k++)
            topic_gradient[at + k] += ratio * others[k];
        sums.purity += purity / chance;
    }
    return sums;
}

#ifdef HAS_X86_KERNELS

#include <immintrin.h>

// Cells go in groups of eight, so that their sums across topics, their divisions and their
// logarithms are each one vector operation.
enum { GROUP = 8, CHUNK = MIXTURE_PADDING, FEW_VECTORS = 8, CACHE_LINE = 64 };

FOR_AVX2 static inline __attribute__((always_inline)) void fetch_row(const void *row,
                                                                     size_t bytes) {
    for (size_t at = 0; at < bytes; at += CACHE_LINE)
        __builtin_prefetch((const char *)row + at);
}

// Adds each of `sums` across, to get the chances of a group's cells.
FOR_AVX2 static inline __attribute__((always_inline)) __m256 add_across(const __m256 *sums) {
    __m256 pairs[GROUP / 2], fours[2];
    for (size_t i = 0; i < GROUP / 2; i++)
        pairs[i] = _mm256_unpacklo_ps(sums[2 * i], sums[2 * i + 1]) +
                   _mm256_unpackhi_ps(sums[2 * i], sums[2 * i + 1]);
    for (size_t i = 0; i < 2; i++)
        fours[i] = _mm256_shuffle_ps(pairs[2 * i], pairs[2 * i + 1], 0x44) +
                   _mm256_shuffle_ps(pairs[2 * i], pairs[2 * i + 1], 0xee);
    __m256 chances = _mm256_permute2f128_ps(fours[0], fours[1], 0x20) +
                     _mm256_permute2f128_ps(fours[0], fours[1], 0x31);
    return _mm256_max_ps(chances, _mm256_set1_ps(LEAST_CHANCE));
}

// These two go on to the end of the last group.
FOR_AVX2 static inline __attribute__((always_inline)) void
divide(const float *counts, const float *chances, size_t size, float *ratios) {
    for (size_t i = 0; i < size; i += GROUP)
        _mm256_store_ps(ratios + i, _mm256_loadu_ps(counts + i) / _mm256_load_ps(chances + i));
}

FOR_AVX2 static inline __attribute__((always_inline)) void invert(const float *chances, size_t size,
                                                                  float *inverses) {
    for (size_t i = 0; i < size; i += GROUP)
        _mm256_store_ps(inverses + i, _mm256_set1_ps(1) / _mm256_load_ps(chances + i));
}

FOR_AVX2 static inline __attribute__((always_inline)) double add_lanes(__m256 lanes) {
    __m256d sums = _mm256_cvtps_pd(_mm256_castps256_ps128(lanes) + _mm256_extractf128_ps(lanes, 1));
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

FOR_AVX2 static inline __attribute__((always_inline)) double
sum_of_logs(const float *counts, const float *chances, size_t size) {
    float sums[GROUP] = {0};
    for (int first = 0; first < (int)size; first += GROUP) {
#pragma omp simd
        for (int i = 0; i < GROUP; i++)
            sums[i] +=
                (float)(first + i < (int)size) * counts[first + i] * fast_log(chances[first + i]);
    }
    return add_lanes(_mm256_loadu_ps(sums));
}

// Sets the ratios of a chunk's weighed counts to their chances, and returns their log-likelihood if
// that is wanted.
FOR_AVX2 static inline __attribute__((always_inline)) double
weigh_chunk(const float *counts, float *chances, size_t size, float concentration,
            bool wants_likelihood, float *ratios) {
    if (concentration == 0) {
        divide(counts, chances, size, ratios);
        return wants_likelihood ? sum_of_logs(counts, chances, size) : 0;
    }
    double likelihood = 0;
    if (round_up(size, GROUP) % DRAW_LANES)
        _mm256_store_ps(chances + round_up(size, GROUP), _mm256_set1_ps(1));
    if (wants_likelihood)
        likelihood = fresh_draws_and_likelihood(counts, chances, size, concentration, ratios);
    else
        fresh_draws(counts, chances, size, concentration, ratios);
    divide(ratios, chances, size, ratios);
    return likelihood;
}

#define Vector __m256_u
#define LANES 8
#define TARGET FOR_AVX2
#define NAMED(name) name##_avx2
#define MULTIPLY_ADD _mm256_fmadd_ps
#define GREATER _mm256_max_ps
#define FOLD(sum) (sum)
#include "numeric/mixture_vector.h"

#define Vector __m512_u
#define LANES 16
#define TARGET FOR_AVX512
#define NAMED(name) name##_avx512
#define MULTIPLY_ADD _mm512_fmadd_ps
#define GREATER _mm512_max_ps
#define FOLD(sum) (_mm512_castps512_ps256(sum) + _mm512_extractf32x8_ps(sum, 1))
#include "numeric/mixture_vector.h"

#endif

MixtureKernel mixture_kernel(size_t K, CpuLevel level) {
#ifdef HAS_X86_KERNELS
    // Sixteen lanes, unless they would pad a short row by too much: the tables are read at random.
    if (level == CPU_AVX512 && (K > 32 || round_up(K, 8) % 16 == 0))
        return (MixtureKernel){K,    round_up(K, 16), step_avx512, left_out_avx512, chances_avx512,
                               level};
    if (level >= CPU_AVX2)
        return (MixtureKernel){K, round_up(K, 8), step_avx2, left_out_avx2, chances_avx2, level};
#endif
    return (MixtureKernel){K,    round_up(K, 8), step_portable, left_out_portable, chances_portable,
                           level};
}
