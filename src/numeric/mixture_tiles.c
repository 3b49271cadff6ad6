#include "numeric/mixture_tiles.h"

#include <string.h>

#include "base/memory.h"
#include "numeric/fresh_draws.h"

#ifdef HAS_X86_KERNELS
#include <immintrin.h>
#endif

// Each loop goes over this many cells before the next begins, so that their divisions overlap.
enum { CHUNK = 128, CACHE_LINE = 64 };

// A tile has a line of counts and then a line for each topic. Cells past the document's last have
// no count.
typedef float Line[TILE_CELLS];

typedef float Four __attribute__((vector_size(16), aligned(4), may_alias));

static inline __attribute__((always_inline)) void transpose(Four *square) {
#ifdef HAS_X86_KERNELS
    _MM_TRANSPOSE4_PS(square[0], square[1], square[2], square[3]);
#else
    Four rows[4] = {square[0], square[1], square[2], square[3]};
    for (size_t i = 0; i < 4; i++)
        square[i] = (Four){rows[0][i], rows[1][i], rows[2][i], rows[3][i]};
#endif
}

Tiles tile_document(const SparseDocument *document, const float *topics,
                    const MixtureKernel *kernel) {
    size_t cells = round_up(document->size, TILE_CELLS), width = kernel->width,
           lines = cells / TILE_CELLS * (width + 1), K = round_up(kernel->K, 4);
    Line *tiles = allocate_aligned_unzeroed(lines + CHUNK / TILE_CELLS * width, sizeof *tiles);
    for (size_t first = 0; first < cells; first += 4) {
        Line *tile = tiles + first / TILE_CELLS * (width + 1);
        const uint32_t *words = document->words + first;
        size_t lane = first % TILE_CELLS;
        for (size_t i = 0; i < 4; i++) {
            tile[0][lane + i] = first + i < document->size ? document->counts[first + i] : 0;
            for (size_t k = 0; k < K; k += CACHE_LINE / sizeof *topics)
                __builtin_prefetch(topics + words[i + TILE_CELLS] * width + k);
        }
        for (size_t k = 0; k < K; k += 4) {
            Four square[4];
            for (size_t i = 0; i < 4; i++)
                square[i] = *(const Four *)(topics + words[i] * width + k);
            transpose(square);
            for (size_t i = 0; i < 4; i++)
                *(Four *)&tile[1 + k + i][lane] = square[i];
        }
    }
    return (Tiles){*kernel, document->size, (float *)tiles, (float *)(tiles + lines),
                   document->concentration};
}

static inline Four greater_of(Four a, Four b) {
    for (size_t i = 0; i < 4; i++)
        a[i] = a[i] > b[i] ? a[i] : b[i];
    return a;
}

#define Vector Four
#define LANES 4
#define TARGET
#define NAMED(name) name##_portable
#define GREATER greater_of
#define MULTIPLY_ADD(a, b, c) ((a) * (b) + (c))
#define FOLD(sum) (sum)
#include "numeric/mixture_tiles_vector.h"

#ifdef HAS_X86_KERNELS

FOR_AVX2 static inline __attribute__((always_inline)) Four add_halves(__m256 sum) {
    return _mm256_castps256_ps128(sum) + _mm256_extractf128_ps(sum, 1);
}

#define Vector __m256
#define LANES 8
#define TARGET FOR_AVX2
#define NAMED(name) name##_avx2
#define GREATER _mm256_max_ps
#define MULTIPLY_ADD _mm256_fmadd_ps
#define FOLD add_halves
#include "numeric/mixture_tiles_vector.h"

#define Vector __m512
#define LANES 16
#define TARGET FOR_AVX512
#define NAMED(name) name##_avx512
#define GREATER _mm512_max_ps
#define MULTIPLY_ADD _mm512_fmadd_ps
#define FOLD(sum) add_halves(_mm512_castps512_ps256(sum) + _mm512_extractf32x8_ps(sum, 1))
#include "numeric/mixture_tiles_vector.h"

#endif

void tiled_step(const Tiles *tiles, const float *weights, const LeaveOut *rule, float *tokens,
                float *squares) {
    memset(tokens, 0, tiles->kernel.width * sizeof *tokens);
    if (squares)
        memset(squares, 0, tiles->kernel.width * sizeof *squares);
#ifdef HAS_X86_KERNELS
    if (tiles->kernel.level >= CPU_AVX2) {
        (tiles->kernel.level == CPU_AVX512 ? step_avx512 : step_avx2)(tiles, weights, rule, tokens,
                                                                      squares);
        return;
    }
#endif
    step_portable(tiles, weights, rule, tokens, squares);
}
