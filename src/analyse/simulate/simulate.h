// Draws documents from the pLSI model, on all threads and the same for any number of them.
#ifndef TTS_ANALYSE_SIMULATE_SIMULATE_H
#define TTS_ANALYSE_SIMULATE_SIMULATE_H

#include "format/topics.h"
#include "format/weights.h"

// True topics for simulation: section 3 and appendix G of the paper.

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

typedef struct {
    size_t documents, length;
    double spread;        // of the logarithm of the lengths, whose mean stays `length`
    double dirichlet;     // the parameter of the weights' distribution
    const Weights *given; // or NULL; documents then take their weights from a sample of these
    bool noiseless;       // expected counts, rounded
    uint64_t seed;

    void (*sink)(void *context, const Documents *block, const Matrix *weights);
    void *context;
} Simulation;

// With weights given, 0 documents means all of them. Returns how many were drawn.
size_t simulate(const Topics *topics, const Simulation *simulation);

#endif
