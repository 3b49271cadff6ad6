#include "numeric/gram_kernel.h"

#include <stdbool.h>
#include <string.h>
#ifdef HAS_X86_KERNELS
#include <immintrin.h>
#endif

static inline double coefficient(const Block *block, size_t i, double cap) {
    double length = (double)(int64_t)block->lengths[i];
    return length > 0 ? document_weight(length, cap) / (length * length) : 0;
}

static void product_portable(const Block *block, double cap, const double *v, double *product) {
    Cells cells = block_cells(block);
    for (size_t i = 0; i < block->documents; i++) {
        size_t first = block->starts[i], end = block->starts[i + 1];
        double dot = 0;
#pragma omp simd reduction(+ : dot)
        for (size_t c = first; c < end; c++)
            dot += cells.counts[c] * v[cells.words[c]];
        dot *= coefficient(block, i, cap);
        for (size_t c = first; c < end; c++)
            product[cells.words[c]] += dot * cells.counts[c];
    }
}

#ifdef HAS_X86_KERNELS

// Four cells a step, the last step masked so that no loop runs over a remainder. Entries of v are
// loaded one by one, since gather and scatter instructions measured slower; so AVX-512 adds
// nothing. `narrow` cells, the usual case in text, are read as stored: two bytes a word and one a
// count.
#define INLINE FOR_AVX2 static inline __attribute__((always_inline))

enum { AHEAD = 1024 };

typedef struct {
    size_t words[4];
    __m256d counts;
} Four;

INLINE Four load_four(const void *words, const void *counts, size_t at, size_t left, bool narrow) {
    static const int32_t mask[8] = {-1, -1, -1, -1};
    if (narrow) {
        uint64_t w;
        uint32_t c;
        memcpy(&w, (const uint16_t *)words + at, sizeof w);
        memcpy(&c, (const uint8_t *)counts + at, sizeof c);
        if (left < 4)
            c &= (1U << 8 * left) - 1;
        return (Four){{w & 0xffff, (uint32_t)w >> 16, w >> 32 & 0xffff, w >> 48},
                      _mm256_cvtepi32_pd(_mm_cvtepu8_epi32(_mm_cvtsi32_si128((int)c)))};
    }
    const uint32_t *w = (const uint32_t *)words + at;
    __m128 c = _mm_loadu_ps((const float *)counts + at);
    if (left < 4)
        c = _mm_and_ps(c, _mm_loadu_ps((const float *)mask + 4 - left));
    return (Four){{w[0], w[1], w[2], w[3]}, _mm256_cvtps_pd(c)};
}

INLINE __m256d add_dot(__m256d sums, Four four, const double *v) {
    return _mm256_fmadd_pd(
        four.counts,
        _mm256_set_pd(v[four.words[3]], v[four.words[2]], v[four.words[1]], v[four.words[0]]),
        sums);
}

INLINE void spread(Four four, double factor, double *product) {
    __m256d terms = four.counts * factor;
    for (size_t lane = 0; lane < 4; lane++)
        product[four.words[lane]] += terms[lane];
}

INLINE void product_by_fours(const Block *block, const void *words, const void *counts, bool narrow,
                             double cap, const double *v, double *product) {
    for (size_t i = 0; i < block->documents; i++) {
        size_t first = block->starts[i], left = (block->starts[i + 1] - first) % 4,
               end = block->starts[i + 1] - left;
        __m256d sums = _mm256_setzero_pd();
        for (size_t at = first; at < end; at += 4)
            sums = add_dot(sums, load_four(words, counts, at, 4, narrow), v);
        Four last = load_four(words, counts, end, left, narrow);
        sums = add_dot(sums, last, v);
        double factor = coefficient(block, i, cap) * ((sums[0] + sums[1]) + (sums[2] + sums[3]));
        for (size_t at = first; at < end; at += 4) {
            __builtin_prefetch((const char *)words + (at + AHEAD) * (narrow ? 2 : 4));
            __builtin_prefetch((const char *)counts + (at + AHEAD) * (narrow ? 1 : 4));
            spread(load_four(words, counts, at, 4, narrow), factor, product);
        }
        spread(last, factor, product);
    }
}

FOR_AVX2 static void product_avx2(const Block *block, double cap, const double *v,
                                  double *product) {
    if (block->word_width == 2 && block->count_width == 1) {
        product_by_fours(block, block->packed_words, block->packed_counts, true, cap, v, product);
        return;
    }
    Cells cells = block_cells(block);
    product_by_fours(block, cells.words, cells.counts, false, cap, v, product);
}

#endif

void add_gram_product(const Block *block, double cap, const double *v, double *product,
                      CpuLevel level) {
#ifdef HAS_X86_KERNELS
    if (level >= CPU_AVX2) {
        product_avx2(block, cap, v, product);
        return;
    }
#endif
    (void)level;
    product_portable(block, cap, v, product);
}

VECTORISED void add_gram_panel(const Block *block, double cap, const PanelRow *v,
                               PanelRow *product) {
    Cells cells = block_cells(block);
    for (size_t i = 0; i < block->documents; i++) {
        size_t first = block->starts[i], end = block->starts[i + 1], c = first;
        float even[PANEL_WIDTH] = {0}, odd[PANEL_WIDTH] = {0};
        for (; c + 1 < end; c += 2) {
            add_scaled_row(even, cells.counts[c], (const float *)&v[cells.words[c]]);
            add_scaled_row(odd, cells.counts[c + 1], (const float *)&v[cells.words[c + 1]]);
        }
        if (c < end)
            add_scaled_row(even, cells.counts[c], (const float *)&v[cells.words[c]]);
        float factor = (float)coefficient(block, i, cap), dots[PANEL_WIDTH];
#pragma omp simd
        for (size_t k = 0; k < PANEL_WIDTH; k++)
            dots[k] = (even[k] + odd[k]) * factor;
        for (c = first; c < end; c++)
            add_scaled_row((float *)&product[cells.words[c]], cells.counts[c], dots);
    }
}
