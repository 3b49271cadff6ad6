// Lets passes over a sample stand in for passes over the whole corpus, which is read only once.
//
// The sample gives each topic somewhat other tokens than the whole would. That error hardly changes
// as the topics move, so it is measured once, and taken out of every later pass (a control variate,
// as in Chen, Zhu, Teh and Zhang, "Stochastic EM with variance reduction", 2018). Only the way in
// which the tokens follow the topics is then still the sample's. A word with few tokens there shows
// that badly, so it stays nearer to what the reading of the whole gave it.
#ifndef TTS_ESTIMATE_REFINE_ANCHOR_H
#define TTS_ESTIMATE_REFINE_ANCHOR_H

#include "estimate/refine/topic_table.h"

// A word's tokens in a topic are its factor times those in the sample, plus its offset there.
typedef struct {
    float *factors; // for each word
    float *offsets; // a row for each word
} Anchor;

// The table has the credit of a pass over the sample.
Anchor anchor_begin(const TopicTable *table);

// The table has the credit of a pass over the whole corpus, from the same topics.
void anchor_complete(Anchor *anchor, const TopicTable *table, size_t words);

// Turns the credit of a pass over the sample into what the whole corpus would have given, and sets
// each topic's `tokens` to match.
void anchor_correct(const Anchor *anchor, TopicTable *table, double *tokens);

void anchor_free(Anchor *anchor);

#endif
