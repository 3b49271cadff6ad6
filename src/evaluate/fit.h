// One fit of a sweep: its topics and, where they are known, its documents' weights.
#ifndef TTS_EVALUATE_FIT_H
#define TTS_EVALUATE_FIT_H

#include "stream/topics.h"
#include "stream/weights.h"

typedef struct {
    size_t K;
    Topics topics;
    char *weights_path; // or NULL
    double *masses;     // each topic's mean weight; failing weights, its share; failing that, 1/K
} Fit;

// `path` is a run folder or a file of topics. `weights` may be NULL.
Fit fit_read(const char *path, const char *weights);

// Takes the topics over. `weight_sums` adds up the documents' weights, or is NULL.
Fit fit_of_topics(Topics topics, const double *weight_sums);
void fit_free(Fit *fit);

// The mean over documents of W_k W′_k′, matching documents by name. Documents in the same order
// are streamed; otherwise the second fit's weights are held in memory.
Matrix mean_weight_products(const Fit *first, const Fit *second);

#endif
