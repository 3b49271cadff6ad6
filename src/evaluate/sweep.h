// Compares fits of one corpus at several K.
//
// A fit has seen all its documents, so none can test it. Each K is therefore fitted again to two
// random halves of the documents. Each half's topics predict the other half, and the two agree as
// far as the topics are stable.
#ifndef TTS_EVALUATE_SWEEP_H
#define TTS_EVALUATE_SWEEP_H

#include "base/option_table.h"

// What could not be measured is NaN.
typedef struct {
    size_t K;
    double perplexity, coherence, stability;
} SweepRow;

typedef struct {
    const char *fit; // a shell command from counts to topics, to which " -k K" is added
    uint64_t seed;
    size_t words; // of each topic, for the coherence
} SweepOptions;

// Returns a row for each run folder, by rising K. The caller frees them.
SweepRow *measure_sweep(const TextList *runs, const SweepOptions *options);

#endif
