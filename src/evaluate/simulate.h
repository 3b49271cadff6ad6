// Draws documents from the pLSI model, on all threads and the same for any number of them.
#ifndef TTS_EVALUATE_SIMULATE_H
#define TTS_EVALUATE_SIMULATE_H

#include "stream/topics.h"
#include "stream/weights.h"

typedef struct {
    size_t documents, length;
    double spread;        // of the logarithm of the lengths, whose mean stays `length`
    double dirichlet;     // the parameter of the weights' distribution
    const Weights *given; // or NULL; documents then take their weights from a sample of these
    bool noiseless;       // expected counts, rounded
    uint64_t seed;

    void (*sink)(void *context, const Documents *block, const Matrix *weights);
    void *context;
} Simulation;

// With weights given, 0 documents means all of them. Returns how many were drawn.
size_t simulate(const Topics *topics, const Simulation *simulation);

#endif
