// The E step for one document of a mixture of topics, in float32: the kernel under tts-refine and
// tts-infer. With r_j = count_j / Σ_k w_k A_jk, topic k is credited with w_k A_jk r_j of word j.
#ifndef TTS_NUMERIC_MIXTURE_H
#define TTS_NUMERIC_MIXTURE_H

#include <stddef.h>
#include <stdint.h>

#include "base/cpu.h"

// Cells may be read this far past the last; the words there must be rows of the table.
enum { MIXTURE_PADDING = 16, MOST_WIDTH = 1008 };

typedef struct {
    const uint32_t *words;
    const float *counts;
    size_t size;
} SparseDocument;

// `topics` has a row of `width` floats for each word, and `weights` is one such row; both are zero
// past K. Sets pull_k = Σ_j r_j A_jk and, unless `credit` is NULL, adds r_j w to its row j.
// Returns the log-likelihood.
typedef double MixtureStep(const SparseDocument *document, const float *topics, size_t width,
                           const float *weights, float *pull, float *credit);

typedef struct {
    size_t K, width; // rows are padded to whole vectors
    MixtureStep *step;
} MixtureKernel;

MixtureKernel mixture_kernel(size_t K, CpuLevel level);

#endif
