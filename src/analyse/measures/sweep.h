// Compares fits of one corpus at several K, and says which to take and why.
//
// A fit has seen all its documents, so none can test it. Each K is therefore fitted again to two
// random halves of the documents. Each half's topics predict the other half, and the two agree as
// far as the topics are stable.
#ifndef TTS_ANALYSE_MEASURES_SWEEP_H
#define TTS_ANALYSE_MEASURES_SWEEP_H

#include <stdint.h>

#include "base/buffer.h"
#include "io/output.h"

typedef struct {
    const char *fit; // a shell command from counts to topics, to which " -k K" is added
    uint64_t seed;
    size_t words; // of each topic, for the coherence
} SweepOptions;

// Measures the run folders, and writes the table "k perplexity coherence stability", with the
// choice and its reason above it.
void compare_sweep(const TextList *runs, const SweepOptions *options, Output *output);

#endif
