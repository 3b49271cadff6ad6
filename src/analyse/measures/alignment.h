// Aligns the topics of fits at several K (Fukuyama, Sankaran and Symul, "Multiscale analysis of
// count data through topic alignment").
#ifndef TTS_ANALYSE_MEASURES_ALIGNMENT_H
#define TTS_ANALYSE_MEASURES_ALIGNMENT_H

#include "io/output.h"
#include "model/topics.h"

// One fit of a sweep: its topics and, where they are known, its documents' weights.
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

// The first is by product if every fit has weights, and otherwise by transport.
enum { ALIGN_AUTO = -1, ALIGN_PRODUCT, ALIGN_TRANSPORT };
#define USUAL_EPSILON 0.1 // the weight of the entropy in the transport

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
    Edges *edges;          // see edges_between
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
