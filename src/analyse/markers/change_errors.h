// The standard errors of words' fold changes, taken across documents.
//
// Poisson errors take each token for fresh evidence, so that a thousand reads in one sample would
// prove as much as one read in each of a thousand. Here the variance is the sum, over documents, of
// the square of how far the change would move without that document: a jackknife, found from one
// step away from the fitted rates. Where no document matters much, that is the sandwich estimate.
// It is never taken to be less than the Poisson variance, from the observed Fisher information.
#ifndef TTS_ANALYSE_MARKERS_CHANGE_ERRORS_H
#define TTS_ANALYSE_MARKERS_CHANGE_ERRORS_H

#include "analyse/markers/word_rates.h"

// Fills `changes` for each word wanted. Unless it is NULL, `errors` has a row of K for every word,
// and gets the error of each topic's change from the highest of the other topics.
void measure_changes(WeightedCounts *corpus, const Matrix *rates, const bool *is_wanted,
                     FoldChange *changes, float *errors);

#endif
