// The topics during refinement, and their M step.
//
// Word j's rate in a topic has a gamma prior of shape s whose mean is the word's frequency f_j in
// the corpus; so the estimate is (n_jk + s) / (N_k + s c_k / f_j), where the scale c_k is the
// one that suits the prior best. Rare words shrink to the corpus, and frequent ones
// speak for themselves.
#ifndef TTS_ESTIMATE_REFINE_TOPIC_TABLE_H
#define TTS_ESTIMATE_REFINE_TOPIC_TABLE_H

#include "numeric/mixture.h"

// Tables have a row of `width` floats for each word. Columns sum to 1 only roughly: `sums` has
// those of `trial`, and documents' weights are divided by them instead.
typedef struct {
    size_t K, width, words;
    size_t active;            // the first rows, which are all that a step touches
    const float *frequencies; // f, summing to 1 over the active words
    float *estimate;          // from the last M step
    float *trial;             // the same, pushed on by momentum: where the next E step is taken
    float *credit;            // from that E step
    double *sums, *scales;    // of trial's columns: the sum, and c
    double log_prior;         // of trial, for each unit of s
    float *tokens, *strength; // N_k and s c_k, as they were in the last M step
} TopicTable;

TopicTable topic_table_new(const MixtureKernel *kernel, size_t words, size_t active,
                           const float *frequencies);
void topic_table_free(TopicTable *table);

// Makes the trial the estimate itself.
void topic_table_settle(TopicTable *table);

// Makes every word active. Those that sat out start at their frequencies, so that the next pass
// shares them by their documents' weights.
void topic_table_wake(TopicTable *table);

// The M step, from `credit` and each topic's `tokens`, followed by a push of this momentum.
void topic_table_update(TopicTable *table, const double *tokens, double shape, double momentum);

// Sets to the prior's own value each estimate that the last M step raised by less than a twentieth
// above it. Those digits are noise, and a table without them compresses to half the size.
void topic_table_level_floors(TopicTable *table, double shape);

#endif
