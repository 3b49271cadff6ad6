#include "numeric/gram_kernel.h"

#ifdef HAS_X86_KERNELS
#include <immintrin.h>
#endif

#define INLINE static inline __attribute__((always_inline))

INLINE double dot_portable(const uint32_t *words, const float *counts, size_t size,
                           const double *v) {
    double sums[4] = {0};
    size_t i = 0;
    for (; i + 4 <= size; i += 4)
        for (size_t lane = 0; lane < 4; lane++)
            sums[lane] += counts[i + lane] * v[words[i + lane]];
    for (; i < size; i++)
        sums[0] += counts[i] * v[words[i]];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

INLINE void spread_portable(const uint32_t *words, const float *counts, size_t size, double factor,
                            double *product) {
#pragma GCC unroll 4
    for (size_t i = 0; i < size; i++)
        product[words[i]] += factor * counts[i];
}

#define FOR_EACH_DOCUMENT(dot, spread)                                                             \
    for (size_t i = 0; i < block->documents; i++) {                                                \
        size_t first = block->starts[i], size = block->starts[i + 1] - first;                      \
        const uint32_t *words = block->words + first;                                              \
        const float *counts = block->counts + first;                                               \
        double length = (double)(int64_t)block->lengths[i];                                        \
        if (size)                                                                                  \
            spread(words, counts, size,                                                            \
                   document_weight(length, cap) / (length * length) * dot(words, counts, size, v), \
                   product);                                                                       \
    }

static void product_portable(const Block *block, double cap, const double *v, double *product) {
    FOR_EACH_DOCUMENT(dot_portable, spread_portable)
}

#ifdef HAS_X86_KERNELS

// Four cells a step, the last step masked so that no loop runs over the remainder. The entries of
// v are loaded one by one: gather and scatter instructions are slower on much hardware.

FOR_AVX2 INLINE __m256d four_counts(const float *counts, size_t left) {
    static const int32_t mask[8] = {-1, -1, -1, -1};
    __m128 kept = _mm_loadu_ps((const float *)mask + 4 - (left < 4 ? left : 4));
    return _mm256_cvtps_pd(_mm_and_ps(_mm_loadu_ps(counts), kept));
}

FOR_AVX2 INLINE __m256d four_entries(const double *v, const uint32_t *words) {
    return _mm256_set_pd(v[words[3]], v[words[2]], v[words[1]], v[words[0]]);
}

FOR_AVX2 INLINE double dot_avx2(const uint32_t *words, const float *counts, size_t size,
                                const double *v) {
    __m256d sums = _mm256_setzero_pd();
    for (size_t i = 0; i < size; i += 4)
        sums = _mm256_fmadd_pd(four_counts(counts + i, size - i), four_entries(v, words + i), sums);
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

FOR_AVX2 INLINE void spread_avx2(const uint32_t *words, const float *counts, size_t size,
                                 double factor, double *product) {
    for (size_t i = 0; i < size; i += 4) {
        __m256d terms = four_counts(counts + i, size - i) * factor;
        for (size_t lane = 0; lane < 4; lane++)
            product[words[i + lane]] += terms[lane];
    }
}

FOR_AVX2 static void product_avx2(const Block *block, double cap, const double *v,
                                  double *product){FOR_EACH_DOCUMENT(dot_avx2, spread_avx2)}

FOR_AVX512 INLINE
    double dot_avx512(const uint32_t *words, const float *counts, size_t size, const double *v) {
    __m512d sums = _mm512_setzero_pd();
    for (size_t i = 0; i < size; i += 8) {
        __mmask8 m = size - i >= 8 ? 255 : (__mmask8)((1u << (size - i)) - 1);
        sums = _mm512_fmadd_pd(
            _mm512_cvtps_pd(_mm256_maskz_loadu_ps(m, counts + i)),
            _mm512_i32gather_pd(_mm256_loadu_si256((const void *)(words + i)), v, 8), sums);
    }
    return _mm512_reduce_add_pd(sums);
}

FOR_AVX512 static void product_avx512(const Block *block, double cap, const double *v,
                                      double *product) {
    FOR_EACH_DOCUMENT(dot_avx512, spread_avx2)
}

#endif

void add_gram_product(const Block *block, double cap, const double *v, double *product,
                      CpuLevel level) {
#ifdef HAS_X86_KERNELS
    if (level == CPU_AVX512) {
        product_avx512(block, cap, v, product);
        return;
    }
    if (level >= CPU_AVX2) {
        product_avx2(block, cap, v, product);
        return;
    }
#endif
    (void)level;
    product_portable(block, cap, v, product);
}
