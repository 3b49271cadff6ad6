// Finds the weights of each document of a stream, on all threads and in order.
#ifndef TTS_ESTIMATE_WEIGHTS_INFER_H
#define TTS_ESTIMATE_WEIGHTS_INFER_H

#include "stream/counts_reader.h"
#include "stream/topics.h"

// The second needs topics that say how they were fitted.
#define INFER_CHOICES "likelihood|fitted|wls"
enum { INFER_LIKELIHOOD, INFER_AS_FITTED, INFER_LEAST_SQUARES };

typedef struct {
    int method;
    double prior;              // for likelihood: a pseudo-count for each topic
    size_t fixed_steps;        // for likelihood: if not 0, that many plain steps
    const double *frequencies; // for least squares: M, by the topics' rows

    // Gets each block with a row of weights for each document: NaN for one with no known word.
    void (*sink)(void *context, const Documents *block, const Matrix *weights);
    void *context;
} InferPlan;

typedef struct {
    uint64_t documents, without_words, unconverged;
    uint64_t tokens, known_tokens;
} InferSummary;

InferSummary infer_weights(CountsReader *reader, const Topics *topics, const InferPlan *plan);

#endif
