// How alike two topics of different fits are, and the matching of one fit's topics to another's.
//
// A plain cosine is ruled by the words that all topics share, and is near 1 even between fits of
// noise. So each topic is first reduced to its contrast with the rest of its fit: the square roots
// of its probabilities, less each word's mean root over the topics. The likeness of two topics is
// the cosine of their contrasts, which is 1 for the same topic and about 0 for unrelated ones.
#ifndef TTS_ESTIMATE_CONSENSUS_LIKENESS_H
#define TTS_ESTIMATE_CONSENSUS_LIKENESS_H

#include "model/topics.h"

typedef struct {
    size_t K;
    uint32_t *partners; // for each topic of the first fit, its match in the second
    double *scores;     // of each such pair
} Matches;

// Pairs the topics one to one so that the mean likeness is greatest. Words are matched by name.
// Both fits must have the same K. If that is 1 the likeness is NaN: a lone topic has no contrast.
Matches match_by_likeness(const Topics *first, const Topics *second);

// The same on the second's words alone, for a fit that was not given the rare ones.
Matches match_on_words_of_second(const Topics *first, const Topics *second);

double mean_score(const Matches *matches);
void matches_free(Matches *matches);

// ---- The same in steps, for a caller that compares each fit with many others ----

// A row for each word and a column for each topic. Several words may share a row, with signs.
typedef struct {
    size_t rows, K, width;
    float *values;
} Contrasts;

Contrasts contrasts_new(size_t rows, size_t K);
void contrasts_add_word(Contrasts *contrasts, size_t row, float sign, const float *probabilities);
void contrasts_free(Contrasts *contrasts);

// A word must have the same row and sign in both.
Matches match_contrasts(const Contrasts *first, const Contrasts *second);

#endif
