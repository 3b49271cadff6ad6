// Held-out perplexity, and weights to score against labels. Both apply topics to documents in a way
// that is fair to topics from any program: they are mixed with one part in a hundred of the
// corpus's frequencies, so that no word has probability zero, and weights come from 30 plain steps
// of EM with a small pseudo-count.
#ifndef TTS_ANALYSE_MEASURES_PERPLEXITY_H
#define TTS_ANALYSE_MEASURES_PERPLEXITY_H

#include "format/weights.h"
#include "model/topics.h"

// Over the words of the counts at `path`; or, if that is NULL, over the topics' own words.
Topics smoothed_topics(const Topics *topics, const char *path);

// Weights for each document of the counts at `path`, with a pseudo-count of 0.1.
Weights scoring_weights(const Topics *smoothed, const char *path);

typedef struct {
    double perplexity;        // NaN if no token was scored
    uint64_t scored, unknown; // tokens
} Completion;

// Document completion: weights come from a random half of each document's tokens, with a
// pseudo-count of 0.2, and the other half is scored.
Completion complete_documents(const Topics *smoothed, const char *path, uint64_t seed);

#endif
