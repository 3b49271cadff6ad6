// Simulates a corpus: makes up true topics, as in section 3 and appendix G of the paper, draws
// documents from the pLSI model, and writes them with the truth beside them. The draws are made on
// all threads, and are the same for any number of them.
#ifndef TTS_ANALYSE_SIMULATE_SIMULATE_H
#define TTS_ANALYSE_SIMULATE_SIMULATE_H

#include "format/counts.h"
#include "format/weights.h"
#include "model/topics.h"

// The paper does not say how topics differ under Zipf's law, so there are two readings: common
// ranks times an Exp(1) draw, and a permutation of the ranks for each topic.
enum { LAW_ZIPF, LAW_ZIPF_PERMUTED, LAW_UNIFORM };
#define LAW_CHOICES "zipf|zipf-permuted|uniform"

typedef struct {
    size_t words, topics;
    int law;
    double zipf_a, zipf_b;   // the word of rank j has a frequency in proportion to (j + b)^−a
    size_t anchors;          // anchor words for each topic; they are the first words
    double anchor_frequency; // of each, in its topic
} TopicOptions;

// Words are w1, w2 and so on. Stops with a usage error if the anchors do not fit.
Topics generate_topics(const TopicOptions *options, uint64_t seed);

typedef struct {
    size_t documents; // with weights given, 0 means all of them
    size_t length;
    double spread;        // of the logarithm of the lengths, whose mean stays `length`
    double dirichlet;     // the parameter of the weights' distribution
    const Weights *given; // or NULL; documents then take their weights from a sample of these
    bool noiseless;       // expected counts, rounded
    uint64_t seed;
} Simulation;

// These follow the forms of counts, from COUNTS_BY_NAME on.
enum { SIMULATE_AS_TEXT = COUNTS_TSV + 1, SIMULATE_AS_TABLE };
#define SIMULATE_CHOICES "counts|tsv|text|table"

typedef struct {
    int form;                               // of the corpus
    const char *true_topics, *true_weights; // NULL for beside the corpus, if that goes to a file
} SimulationFiles;

// Writes the corpus to the call's output. Adds the command to the topics' history.
void simulate(const Invocation *call, Topics *topics, const Simulation *plan,
              SimulationFiles files);

#endif
