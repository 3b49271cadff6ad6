// Step 1 of Thresholded Topic-SCORE: keep word j if its mean frequency M_j is at least
// α √(log(max(n, p)) / (n N)).
#ifndef TTS_ESTIMATE_THRESHOLD_THRESHOLD_H
#define TTS_ESTIMATE_THRESHOLD_THRESHOLD_H

#include "stream/counts_reader.h"

#define PAPER_ALPHA 0.005

// Sums over the documents seen so far. {0} is empty.
typedef struct {
    double *words; // for each word, the sum of its frequencies
    size_t capacity;
    double documents, length; // of those that are not empty
} FrequencySums;

void frequency_sums_add(FrequencySums *sums, const Documents *block, size_t word_count);
// Collective: adds up the sums of all ranks. This rank's word j becomes word `shared[j]` of
// `count`.
void frequency_sums_pool(FrequencySums *sums, const uint32_t *shared, size_t own_count,
                         size_t count);

void frequency_sums_free(FrequencySums *sums);

double frequency_cutoff(double alpha, double n, double p, double N);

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
