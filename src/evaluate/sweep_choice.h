// Which K of a sweep to take, and why.
#ifndef TTS_EVALUATE_SWEEP_CHOICE_H
#define TTS_EVALUATE_SWEEP_CHOICE_H

#include "evaluate/sweep.h"
#include "stream/output.h"

// Among the K whose topics are stable, the smallest that predicts about as well as the best. `rows`
// are by rising K. Returns 0 if none was measured. Appends a sentence or two to `reason`.
size_t choose_from_sweep(const SweepRow *rows, size_t count, Buffer *reason);

// The table "k perplexity coherence stability", with the choice and its reason above it.
void sweep_write(const SweepRow *rows, size_t count, Output *output);

#endif
