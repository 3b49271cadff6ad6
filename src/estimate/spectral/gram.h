// The matrix G, whose leading eigenvectors carry the topics. It says how much each two words occur
// together, and is too large to form, so it is known only by its products with vectors.
//
// Document i has length N_i, and d_i is its counts over that length. D has the d_i of n documents
// as its columns, N is their mean length, and the diagonal matrix M holds each word's mean
// frequency. Then G = D Dᵀ − (n/N) M (the paper, section 2.2). The second term, the correction,
// takes away what the noise of sampling adds to the diagonal of D Dᵀ.
//
// Two options go beyond the paper. Capped weights w_i = min(N_i, median length) make short, noisy
// documents count for less, and G is then Σ w_i (d_i d_iᵀ − diag(d_i)/N_i). A scale S multiplies
// row and column j by M_j^(−S), the mean being taken with those weights, so that frequent words do
// not dominate.
#ifndef TTS_ESTIMATE_SPECTRAL_GRAM_H
#define TTS_ESTIMATE_SPECTRAL_GRAM_H

#include "base/cpu.h"
#include "model/corpus.h"
#include "numeric/block_lanczos.h"
#include "numeric/eigen.h"

enum { WEIGHTS_EQUAL, WEIGHTS_CAPPED };

// As a scale, this has one chosen from the counts.
#define AUTOMATIC_SCALE (-1)

typedef struct {
    double scale;
    int document_weights;
} GramOptions;

typedef struct {
    Corpus *corpus;
    CpuLevel cpu;
    double n, N, cap; // documents that are not empty, their mean length, and the greatest weight

    double scale;
    double novelty; // the mean share of a document's tokens that are the first of their word

    size_t size;     // of each array below
    uint32_t *words; // the corpus's number for each row
    double *frequencies, *weighted_frequencies, *scales, *corrections;

    // For each of the corpus's words, a hash of its name; borrowed. If it is NULL, eigenvectors are
    // found to full precision only.
    uint64_t *rough_keys;
    LanczosBasis rough_basis; // kept from one rough solution to the next

    double *spread, *gathered; // a vector and its product, over all the corpus's words
} Gram;

// The corpus is borrowed. Stops with an error if no document has a word.
Gram gram_new(Corpus *corpus, const GramOptions *options);
void gram_free(Gram *gram);

// G, or without the correction the (weighted, scaled) D Dᵀ. Each borrows `gram`.
Operator gram_operator(Gram *gram);
Operator uncorrected_operator(Gram *gram);

// An eigenvalue of G up to this size is rounding, left over from subtracting the correction.
double gram_rounding(const Gram *gram);

// Makes room in the corpus's budget for G and for finding `count` eigenvectors of it, roughly or
// to full precision.
void gram_plan_memory(Corpus *corpus, size_t count, bool rough);

// How the rough solver is to look for `count` eigenpairs.
RoughPlan rough_plan(size_t count, double tolerance);

// The leading eigenpairs to two or three digits, which is all that a scree or a start for
// refinement needs, in a small part of the time. False if `gram` has no rough keys, or if that
// solver declines.
bool gram_rough_pairs(Gram *gram, size_t count, double tolerance, Eigenpairs *pairs);

#endif
