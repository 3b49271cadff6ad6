// True topics for simulation: section 3 and appendix G of the paper.
#ifndef TTS_EVALUATE_GENERATORS_H
#define TTS_EVALUATE_GENERATORS_H

#include "stream/topics.h"

// The paper does not say how topics differ under Zipf's law, so there are two readings: common
// ranks times an Exp(1) draw, and a permutation of the ranks for each topic.
enum { LAW_ZIPF, LAW_ZIPF_PERMUTED, LAW_UNIFORM };
#define LAW_CHOICES "zipf|zipf-permuted|uniform"

typedef struct {
    size_t words, topics;
    int law;
    double zipf_a, zipf_b;   // the word of rank j has a frequency in proportion to (j + b)^−a
    size_t anchors;          // for each topic; they are the first words
    double anchor_frequency; // of each, in its topic
} TopicRecipe;

// Words are w1, w2 and so on. Stops with a usage error if the anchors do not fit.
Topics generate_topics(const TopicRecipe *recipe, uint64_t seed);

#endif
