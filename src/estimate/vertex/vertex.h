// Finds the K vertices of the simplex that the cloud of words fills, which the paper calls vertex
// hunting (section 2.3). Each vertex is a topic, and a word that only one topic uses, an anchor
// word, lies on it. Noise scatters rare words beyond the simplex, and the methods differ in how
// they cope.
//
// sp is successive projection on the words themselves. svs-sp runs it on a sketch, the centres that
// k-means finds, in which the noise averages out; svs goes on to search the sketch for a better
// simplex. aa is archetypal analysis, started from sp. robust is svs-sp on the frequent words
// alone, weighted by frequency and with the quicker, rough k-means, followed by some steps of
// archetypal analysis. auto is sp for a cloud of deep counts, and otherwise robust.
#ifndef TTS_ESTIMATE_VERTEX_VERTEX_H
#define TTS_ESTIMATE_VERTEX_VERTEX_H

#include "estimate/vertex/archetypes.h"
#include "model/cloud.h"
#include "numeric/kmeans.h"

enum { VERTEX_SP, VERTEX_SVS, VERTEX_SVS_SP, VERTEX_AA, VERTEX_ROBUST, VERTEX_AUTO };
#define VERTEX_METHOD_CHOICES "sp|svs|svs-sp|aa|robust|auto"

// Sizes of 0 are set from K.
typedef struct {
    int method;
    KmeansPlan kmeans;
    size_t candidates,
        most_subsets;   // for svs: the centres that may be vertices, and subsets to try
    double mass;        // for robust: the share of the frequencies to keep
    size_t least_words; // and the fewest words
    size_t polish;      // and the steps of archetypal analysis on them
    ArchetypePlan archetypes;
} VertexPlan;

VertexPlan default_vertex_plan(void);

// Replaces the cloud's vertices, numbering them by falling share. Returns the shares, which the
// caller frees. Stops with an error if the cloud has no K corners.
double *hunt_vertices(Cloud *cloud, VertexPlan *plan);

// The word whose point is nearest to a vertex.
size_t nearest_word(const Cloud *cloud, size_t vertex);

#endif
