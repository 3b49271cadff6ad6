// Estimates each word's rate in each topic with the documents' weights held fixed, and from those
// its fold change between its two highest topics.
//
// The rates of a word maximise its Poisson likelihood times a gamma prior, which gives each topic
// RATE_PRIOR more tokens of the word, at the word's rate in the whole corpus. So no rate is zero,
// and a topic that is too small to tell takes the word for an ordinary one.
#ifndef TTS_ANALYSE_MARKERS_WORD_RATES_H
#define TTS_ANALYSE_MARKERS_WORD_RATES_H

#include "analyse/markers/weighted_counts.h"
#include "model/topics.h"

#define RATE_PRIOR 0.5

// The exposure that goes with the prior's tokens, for a word that has `tokens` in all.
static inline double prior_exposure(const WeightedCounts *corpus, double tokens) {
    return RATE_PRIOR * corpus->tokens / tokens;
}

// EM starts from the topics. There is a row for each word of the corpus, and that of a word with no
// tokens is zero.
Matrix starting_rates(const WeightedCounts *corpus, const Topics *topics);

// Takes a step of EM for each word wanted, and then `cycles` cycles of SQUAREM, of three steps
// each.
void improve_rates(WeightedCounts *corpus, const bool *is_wanted, size_t cycles, Matrix *rates);

typedef struct {
    uint32_t topic;       // where the word's rate is highest
    double change, error; // as natural logarithms
} FoldChange;

// The error is from the complete-data information, as if each token's topic were known. It needs no
// pass over the documents, but is too small.
FoldChange complete_data_change(const WeightedCounts *corpus, const Matrix *rates, size_t word);

#endif
