// The first step of Thresholded Topic-SCORE (Tran, Liu and Donnat, "Sparse topic modeling via
// spectral decomposition and thresholding", section 2.2; "the paper" throughout this folder and its
// siblings). It drops the rare words, whose counts are mostly noise.
//
// A word's frequency in a document is its count over the document's length, and M_j is the mean of
// word j's frequencies. With n documents of mean length N and p words, word j is kept if M_j is at
// least α √(log(max(n, p)) / (n N)).
#ifndef TTS_ESTIMATE_THRESHOLD_THRESHOLD_H
#define TTS_ESTIMATE_THRESHOLD_THRESHOLD_H

#include "base/names.h"
#include "model/documents.h"

// Sums over the documents seen so far. {0} is empty.
typedef struct {
    double *words; // for each word, the sum of its frequencies
    size_t capacity;
    double documents, length; // of those that are not empty
} FrequencySums;

void frequency_sums_add(FrequencySums *sums, const Documents *block, size_t word_count);

// Adds up the sums of all ranks, each of which must call it. The ranks share a vocabulary of
// `count` words, in which this rank's word j is number `shared[j]`.
void frequency_sums_pool(FrequencySums *sums, const uint32_t *shared, size_t own_count,
                         size_t count);

void frequency_sums_free(FrequencySums *sums);

// The words that pass, the paper's J.
typedef struct {
    Thresholding thresholding;
    Names kept;            // by falling frequency
    uint32_t *new_numbers; // for documents_renumber
} Selection;

// `earlier` is what the counts say of any thresholding before this one. Stops with an error if
// too few words are left to fit.
Selection select_words(FrequencySums *sums, const Names *words, double alpha,
                       const Thresholding *earlier);
void selection_free(Selection *selection);

#endif
