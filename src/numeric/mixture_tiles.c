#include "numeric/mixture_tiles.h"

#include <string.h>

#include "base/memory.h"

// Each loop goes over this many cells before the next begins, so that their divisions overlap.
enum { STRETCH = 256 };

// Cells past the document's last have no count.
typedef float Line[TILE_CELLS];

float *tile_document(const SparseDocument *document, const float *topics, size_t width) {
    size_t cells = round_up(document->size, TILE_CELLS);
    Line *tiles = reallocate(NULL, cells / TILE_CELLS * (width + 1), sizeof *tiles);
    for (size_t i = 0; i < cells; i++) {
        Line *tile = tiles + i / TILE_CELLS * (width + 1);
        const float *row = topics + document->words[i] * width;
        __builtin_prefetch(topics + document->words[i + TILE_CELLS] * width);
        tile[0][i % TILE_CELLS] = i < document->size ? document->counts[i] : 0;
        for (size_t first = 0; first < width; first += 8)
#pragma GCC unroll 8
            for (size_t k = first; k < first + 8; k++)
                tile[1 + k][i % TILE_CELLS] = row[k];
    }
    return (float *)tiles;
}

// The padding past the last topic has no weight, and is skipped two lines at a time.
static inline size_t used_width(const float *weights, size_t width) {
    while (width > 2 && weights[width - 1] == 0 && weights[width - 2] == 0)
        width -= 2;
    return width;
}

typedef float Four __attribute__((vector_size(16), aligned(4)));

static inline Four greater_of(Four a, Four b) {
    for (size_t i = 0; i < 4; i++)
        a[i] = a[i] > b[i] ? a[i] : b[i];
    return a;
}

// NOLINTBEGIN(readability-non-const-parameter): the signatures are those of every kernel

#define Vector Four
#define LANES 4
#define TARGET
#define NAMED(name) name##_portable
#define GREATER greater_of
#include "numeric/mixture_tiles_vector.h"

#ifdef HAS_X86_KERNELS

#include <immintrin.h>

#define Vector __m256_u
#define LANES 8
#define TARGET FOR_AVX2
#define NAMED(name) name##_avx2
#define GREATER _mm256_max_ps
#include "numeric/mixture_tiles_vector.h"

#define Vector __m512_u
#define LANES 16
#define TARGET FOR_AVX512
#define NAMED(name) name##_avx512
#define GREATER _mm512_max_ps
#include "numeric/mixture_tiles_vector.h"

#endif

// NOLINTEND(readability-non-const-parameter)

MixtureKernel tiled_kernel(const MixtureKernel *kernel) {
    size_t K = kernel->K, width = kernel->width;
#ifdef HAS_X86_KERNELS
    if (kernel->level == CPU_AVX512)
        return (MixtureKernel){K, width, step_avx512, left_out_avx512, kernel->level};
    if (kernel->level == CPU_AVX2)
        return (MixtureKernel){K, width, step_avx2, left_out_avx2, kernel->level};
#endif
    return (MixtureKernel){K, width, step_portable, left_out_portable, kernel->level};
}
