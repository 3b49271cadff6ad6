// The E step for one document of a mixture of topics, in floats: the kernel under tts-refine and
// tts-infer.
//
// The document has weights w, and topic k gives word j the rate A_jk. With r_j = count_j / Σ_k w_k
// A_jk, topic k gets w_k A_jk r_j of the word's tokens. So the expected tokens are the weights, or
// the rates, times the gradient of the log-likelihood in them, and the kernel gives those
// gradients. Where documents repeat their words, see fresh_draws.h for the count and the
// likelihood.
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
    float concentration; // unless it is 0, the counts are taken as their fresh draws
} SparseDocument;

// `topics` has a row of `width` floats for each word, and `weights` is one such row; both are zero
// past K. Sets weight_gradient[k] to Σ_j r_j A_jk. Unless `topic_gradient` is NULL, it also adds
// r_j w to row j of that, and returns the log-likelihood.
typedef double MixtureStep(const SparseDocument *document, const float *topics, size_t width,
                           const float *weights, float *weight_gradient, float *topic_gradient);

// The rows that the next step needs beside the weights.
typedef struct {
    const float *cuts, *floors;
} LeaveOut;

typedef struct {
    double logs;   // Σ_j count_j log Σ_k u_jk A_jk, where there is a `topic_gradient`
    double purity; // the sum over tokens of their squared shares in the topics
} LeftOutSums;

// The same step, but no token sees its own share g_jk ∝ w_k A_jk in the weights: word j is shared
// by u_jk = max(w_k − cut_k g_jk, floor_k) in place of w. Sets `tokens` to those of each topic.
typedef LeftOutSums LeftOutStep(const SparseDocument *document, const float *topics, size_t width,
                                const float *weights, LeaveOut rule, float *tokens,
                                float *topic_gradient);

// Only sets each word's chance, Σ_k w_k A_jk. `size` is a multiple of 8, and `chances` is aligned.
typedef void MixtureChances(const uint32_t *words, size_t size, const float *topics, size_t width,
                            const float *weights, float *chances);

typedef struct {
    size_t K, width; // rows are padded to whole vectors
    MixtureStep *step;
    LeftOutStep *left_out_step;
    MixtureChances *chances;
    CpuLevel level;
} MixtureKernel;

MixtureKernel mixture_kernel(size_t K, CpuLevel level);

#endif
