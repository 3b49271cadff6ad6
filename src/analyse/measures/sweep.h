// Which K of a sweep to take, and why.
#ifndef TTS_ANALYSE_MEASURES_SWEEP_H
#define TTS_ANALYSE_MEASURES_SWEEP_H

#include "base/options.h"
#include "io/output.h"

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

// The table "k perplexity coherence stability", with the choice and its reason above it.
void sweep_write(const SweepRow *rows, size_t count, Output *output);

#endif
