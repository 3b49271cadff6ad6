// A word's fold change from its second topic to its first, and how sure that is.
#ifndef TTS_ANALYSE_MARKERS_WORD_RATES_H
#define TTS_ANALYSE_MARKERS_WORD_RATES_H

#include "analyse/markers/weighted_counts.h"
#include "format/topics.h"

#define RATE_PRIOR 0.5

// Has a row for each word of the corpus; that of a word with no tokens is zero. The search starts
// from the topics.
Matrix starting_rates(const WeightedCounts *corpus, const Topics *topics);

// Takes a step of EM for each word wanted, and then `cycles` times three accelerated steps.
void improve_rates(WeightedCounts *corpus, const bool *is_wanted, size_t cycles, Matrix *rates);

typedef struct {
    uint32_t topic;
    double change, error; // as natural logarithms
} FoldChange;

// The error is that which would hold if each token's topic were known. The true one is greater.
FoldChange hopeful_change(const WeightedCounts *corpus, const Matrix *rates, size_t word);

// Fills `changes` for each word wanted, with errors from its observed Fisher information.
void measure_changes(WeightedCounts *corpus, const Matrix *rates, const bool *is_wanted,
                     FoldChange *changes);

#endif
