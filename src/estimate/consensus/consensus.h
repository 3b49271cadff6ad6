// Finds the topics that several fits agree on.
//
// It starts from the fit that is most like the rest. Each fit's topics are matched to those, and
// the matches are averaged, with far more weight on the close ones. So a topic that a fit has
// missed or split does not blur the mean. The fits are then matched to the mean, and so on.
#ifndef TTS_ESTIMATE_CONSENSUS_CONSENSUS_H
#define TTS_ESTIMATE_CONSENSUS_CONSENSUS_H

#include "model/topics.h"

// A fit's topics in half the memory.
typedef struct {
    size_t count;
    uint32_t *words;      // each row's number among the words of all the fits
    float *probabilities; // `count` rows of K
    double *shares;       // or NULL
} CompactFit;

// {0} is empty.
typedef struct {
    size_t K, count;
    CompactFit *fits;
    Names words; // of any fit
} FitSet;

// Copies the topics, which must be as many as those of the fits before.
void fit_set_add(FitSet *set, const Topics *topics);
void fit_set_free(FitSet *set);

// The topics have the words of all the fits, and come by falling share if every fit has shares.
// Unless it is NULL, `stability` gets each topic's mean likeness to its matches.
Topics find_consensus(const FitSet *set, double *stability);

#endif
