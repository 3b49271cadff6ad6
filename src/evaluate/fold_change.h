// A word's fold change from its second topic to its first, and how sure that is.
#ifndef TTS_EVALUATE_FOLD_CHANGE_H
#define TTS_EVALUATE_FOLD_CHANGE_H

#include "evaluate/word_rates.h"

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
