// Aligns the topics of fits at several K (Fukuyama, Sankaran and Symul, "Multiscale analysis of
// count data through topic alignment").
#ifndef TTS_EVALUATE_ALIGNMENT_H
#define TTS_EVALUATE_ALIGNMENT_H

#include "evaluate/fit.h"

enum { ALIGN_AS_POSSIBLE = -1, ALIGN_PRODUCT, ALIGN_TRANSPORT };
#define USUAL_EPSILON 0.1

// From each topic of one fit to each of a later one; `out` sums to 1 along rows, `in` down columns.
typedef struct {
    Matrix weight, out, in;
} Edges;

typedef struct {
    uint32_t path;                // named after its topic in the last fit, from 0
    double coherence, refinement; // the second is NaN in the last fit
} AlignedTopic;

typedef struct {
    Fit *fits; // by rising K
    size_t count;
    int method;
    Edges *edges;
    AlignedTopic **topics; // for each fit
} Alignment;

// Takes the fits over. Stops with an error if two have the same K.
Alignment align_fits(Fit *fits, size_t count, int method, double epsilon);
void alignment_free(Alignment *alignment);

static inline Edges *edges_between(const Alignment *alignment, size_t earlier, size_t later) {
    return &alignment->edges[earlier * alignment->count + later];
}

// A row for each topic and for each edge, as tts-align(1) describes.
void alignment_write(const Alignment *alignment, Output *output);

#endif
