// Each word's rate in each topic, with the documents' weights held fixed.
//
// The rates p of a word maximise its Poisson likelihood times a gamma prior, which gives each topic
// RATE_PRIOR more tokens of the word, at the word's rate in the whole corpus. So no rate is zero,
// and a topic that is too small to tell takes the word for an ordinary one.
#ifndef TTS_EVALUATE_WORD_RATES_H
#define TTS_EVALUATE_WORD_RATES_H

#include "evaluate/weighted_counts.h"
#include "stream/topics.h"

#define RATE_PRIOR 0.5

// Has a row for each word of the corpus; that of a word with no tokens is zero. The search starts
// from the topics.
Matrix starting_rates(const WeightedCounts *corpus, const Topics *topics);

// Takes a step of EM for each word wanted, and then `cycles` times three accelerated steps.
void improve_rates(WeightedCounts *corpus, const bool *is_wanted, size_t cycles, Matrix *rates);

// What a word's rate in each topic is multiplied by to give its tokens there, the prior's included.
void rate_divisors(const WeightedCounts *corpus, size_t word, double *divisors);

#endif
