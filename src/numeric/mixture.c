#include "numeric/mixture.h"

#include "base/memory.h"
#include "numeric/fast_log.h"

// Keeps count / chance finite for any count.
static const float LEAST_CHANCE = 1e-21F;

static double step_portable(const SparseDocument *document, const float *topics, size_t width,
                            const float *restrict weights, float *restrict pull,
                            float *restrict credit) {
    double likelihood = 0;
    memset(pull, 0, width * sizeof *pull);
    for (size_t i = 0; i < document->size; i++) {
        size_t at = document->words[i] * width;
        float chance = 0;
#pragma omp simd reduction(+ : chance)
        for (size_t k = 0; k < width; k++)
            chance += topics[at + k] * weights[k];
        chance = chance > LEAST_CHANCE ? chance : LEAST_CHANCE;
        float ratio = document->counts[i] / chance;
        likelihood += document->counts[i] * fast_log(chance);
        for (size_t k = 0; k < width; k++)
            pull[k] += ratio * topics[at + k];
        for (size_t k = 0; credit && k < width; k++)
            credit[at + k] += ratio * weights[k];
    }
    return likelihood;
}

#ifdef HAS_X86_KERNELS

#include <immintrin.h>

// Cells go in groups of eight, so that their sums across topics, their divisions and their
// logarithms are each one vector operation.
enum { GROUP = 8, FEW_VECTORS = 4, CACHE_LINE = 64 };

FOR_AVX2 static inline __attribute__((always_inline)) void fetch_row(const void *row,
                                                                     size_t bytes) {
    for (size_t at = 0; at < bytes; at += CACHE_LINE)
        __builtin_prefetch((const char *)row + at);
}

// Adds each of `sums` across to get a chance, and returns the counts over the chances.
FOR_AVX2 static inline __attribute__((always_inline)) __m256
weigh_group(const __m256 *sums, const float *counts, size_t left, __m256d *likelihood) {
    static const int32_t mask[2 * GROUP] = {-1, -1, -1, -1, -1, -1, -1, -1};
    __m256 low = _mm256_hadd_ps(_mm256_hadd_ps(sums[0], sums[1]), _mm256_hadd_ps(sums[2], sums[3]));
    __m256 high =
        _mm256_hadd_ps(_mm256_hadd_ps(sums[4], sums[5]), _mm256_hadd_ps(sums[6], sums[7]));
    __m256 chances =
        _mm256_permute2f128_ps(low, high, 0x20) + _mm256_permute2f128_ps(low, high, 0x31);
    chances = _mm256_max_ps(chances, _mm256_set1_ps(LEAST_CHANCE));
    __m256 kept =
        _mm256_and_ps(_mm256_loadu_ps(counts), _mm256_loadu_ps((const float *)mask + GROUP - left));
    float logs[GROUP];
    _mm256_storeu_ps(logs, chances);
#pragma omp simd
    for (size_t i = 0; i < GROUP; i++)
        logs[i] = fast_log(logs[i]);
    __m256 terms = kept * _mm256_loadu_ps(logs);
    *likelihood += _mm256_cvtps_pd(_mm256_castps256_ps128(terms) + _mm256_extractf128_ps(terms, 1));
    return kept / chances;
}

#define Vector __m256_u
#define LANES 8
#define TARGET FOR_AVX2
#define NAMED(name) name##_avx2
#define MULTIPLY_ADD _mm256_fmadd_ps
#define FOLD(sum) (sum)
#include "numeric/mixture_vector.h"

#define Vector __m512_u
#define LANES 16
#define TARGET FOR_AVX512
#define NAMED(name) name##_avx512
#define MULTIPLY_ADD _mm512_fmadd_ps
#define FOLD(sum) (_mm512_castps512_ps256(sum) + _mm512_extractf32x8_ps(sum, 1))
#include "numeric/mixture_vector.h"

#endif

MixtureKernel mixture_kernel(size_t K, CpuLevel level) {
#ifdef HAS_X86_KERNELS
    // Sixteen lanes, unless they would pad a short row by too much: the tables are read at random.
    if (level == CPU_AVX512 && (K > 32 || round_up(K, 8) % 16 == 0))
        return (MixtureKernel){K, round_up(K, 16), step_avx512};
    if (level >= CPU_AVX2)
        return (MixtureKernel){K, round_up(K, 8), step_avx2};
#endif
    (void)level;
    return (MixtureKernel){K, round_up(K, 8), step_portable};
}
