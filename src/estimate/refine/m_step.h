// The M step of refinement, and the table of topics that it updates.
//
// The E step gives n_jk, the expected tokens of word j in topic k, and N_k, their sum over words.
// The word's rate in the topic has a gamma prior of shape s, whose mean follows its frequency f_j
// in the corpus. The M step sets the rate to
//
//     A_jk = (n_jk + s) / (N_k + s c_k / f_j),
//
// where the scale c_k is the one that suits the prior best. So rare words shrink to the corpus, and
// frequent ones follow their own counts.
#ifndef TTS_ESTIMATE_REFINE_M_STEP_H
#define TTS_ESTIMATE_REFINE_M_STEP_H

#include "numeric/mixture.h"

typedef struct {
    float numerator, denominator;
} Fraction;

// The formula above, which stands nowhere else. `strength` is s c_k, and `rarity` is 1 / f_j. It is
// left undivided, since learning the prior also needs to solve it for n_jk.
static inline __attribute__((always_inline)) Fraction
m_step_formula(float word_tokens, float topic_tokens, float shape, float strength, float rarity) {
    return (Fraction){word_tokens + shape, topic_tokens + strength * rarity};
}

// Tables have a row of `width` floats for each word. Columns sum to 1 only roughly: `sums` has
// those of `lookahead`, and documents' weights are divided by them instead.
typedef struct {
    size_t K, width, words;
    size_t active;            // the first rows, which are all that a step touches
    const float *frequencies; // f, summing to 1 over the active words
    float *estimate;          // A, from the last M step
    float *lookahead;         // the same with momentum: where the next E step is taken
    float *gradient;          // of the log-likelihood, from that E step
    double *sums, *scales;    // of the lookahead's columns: the sum, and c
    double log_prior;         // of the lookahead, for each unit of s
    float *tokens, *strength; // N_k and s c_k, as they were in the last M step
} TopicTable;

// n_jk from the last E step, where `at` is j * width + k.
static inline float expected_tokens(const TopicTable *table, size_t at) {
    return table->lookahead[at] * table->gradient[at];
}

TopicTable topic_table_new(const MixtureKernel *kernel, size_t words, size_t active,
                           const float *frequencies);
void topic_table_free(TopicTable *table);

// Sets the estimate from the gradient and each topic's `tokens`, and the lookahead from that.
void m_step(TopicTable *table, const double *tokens, double shape, double momentum);

// Makes the lookahead the estimate itself.
void topic_table_drop_momentum(TopicTable *table);

// Makes the lookahead the estimate, for the first `rows`. After a momentum below 0, that takes back
// part of the step.
void topic_table_keep_lookahead(TopicTable *table, size_t rows);

// Makes every word active. Those that were not start at their frequencies, so that the next E step
// shares them by their documents' weights.
void topic_table_activate_all(TopicTable *table);

// Sets to the prior's own value each estimate that the last M step left barely above it.
void topic_table_round_to_prior(TopicTable *table, double shape);

#endif
