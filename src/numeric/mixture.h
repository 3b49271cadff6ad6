// The E step for one document of a mixture of topics, in float32: the kernel under tts-refine and
// tts-infer. With r_j = count_j / Σ_k w_k A_jk, topic k is credited with w_k A_jk r_j of word j.
#ifndef TTS_NUMERIC_MIXTURE_H
#define TTS_NUMERIC_MIXTURE_H

#include <stddef.h>
#include <stdint.h>

#include "base/cpu.h"

// Cells may be read this far past the last; the words there must be rows of the table.
enum { MIXTURE_PADDING = 64, MOST_WIDTH = 1008 };

// Keeps count / chance finite for any count.
#define LEAST_CHANCE 1e-21F

typedef struct {
    const uint32_t *words;
    const float *counts;
    size_t size;
} SparseDocument;

// `topics` has a row of `width` floats for each word, and `weights` is one such row; both are zero
// past K. Sets pull_k = Σ_j r_j A_jk. Unless `credit` is NULL, it also adds r_j w to row j of
// that, and returns the log-likelihood.
typedef double MixtureStep(const SparseDocument *document, const float *topics, size_t width,
                           const float *weights, float *pull, float *credit);

// The rows that the next step needs beside the weights.
typedef struct {
    const float *cuts, *floors;
} LeaveOut;

typedef struct {
    double logs;   // Σ_j count_j log Σ_k u_jk A_jk, where there is `credit`
    double purity; // the sum over tokens of their squared shares in the topics
} LeftOutSums;

// The same step, but no token sees its own share g_jk ∝ w_k A_jk in the weights: word j is judged
// by u_jk = max(w_k − cut_k g_jk, floor_k) in place of w. Sets `tokens` to each topic's credit.
typedef LeftOutSums LeftOutStep(const SparseDocument *document, const float *topics, size_t width,
                                const float *weights, LeaveOut rule, float *tokens, float *credit);

typedef struct {
    size_t K, width; // rows are padded to whole vectors
    MixtureStep *step;
    LeftOutStep *left_out_step;
    CpuLevel level;
} MixtureKernel;

MixtureKernel mixture_kernel(size_t K, CpuLevel level);

#endif
