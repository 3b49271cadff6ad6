// The measures of tts-eval: each opens its files, calls the library, and writes its figures.
#ifndef TTS_ANALYSE_MEASURES_MEASURES_H
#define TTS_ANALYSE_MEASURES_MEASURES_H

#include "base/options.h"
#include "io/output.h"

typedef struct {
    const char *const *files;
    Output *output;
    bool by_topic, paper;
    size_t K, halvings, seed, words;
    const char *fit, *train, *by;
    double epsilon;
} Evaluation;

void measure_l1(const Evaluation *evaluation);
void measure_resolution(const Evaluation *evaluation);
void measure_halvings(const Evaluation *evaluation);
void measure_labels(const Evaluation *evaluation);
void measure_perplexity(const Evaluation *evaluation);
void measure_coherence(const Evaluation *evaluation);

// The sweep, which writes a table of its own.
void measure_runs(const Evaluation *evaluation, const TextList *runs);

#endif
