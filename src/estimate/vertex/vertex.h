// Step 4: find the K corners of the cloud.
#ifndef TTS_ESTIMATE_VERTEX_VERTEX_H
#define TTS_ESTIMATE_VERTEX_VERTEX_H

#include "estimate/vertex/archetypes.h"
#include "numeric/kmeans.h"
#include "stream/cloud.h"

enum { HUNT_SP, HUNT_SVS, HUNT_SVS_SP, HUNT_AA, HUNT_ROBUST };
#define HUNTER_CHOICES "sp|svs|svs-sp|aa|robust"

// Sizes of 0 are set from K.
typedef struct {
    int method;
    KmeansPlan kmeans;         // 10 K centres
    size_t candidates, budget; // for svs: ⌈1.5 K⌉, and the most subsets to try one by one
    double mass;               // for robust: the share of the frequencies to keep
    size_t least_words;        // and at least 20 K words
    size_t polish;             // and the steps of archetypal analysis on them
    ArchetypePlan archetypes;
} HuntPlan;

HuntPlan default_hunt_plan(void);

// Replaces the cloud's vertices, numbering them by falling share. Returns the shares, which the
// caller frees. Stops with an error if the cloud has no K corners.
double *hunt_vertices(Cloud *cloud, HuntPlan *plan);

// The word whose point is nearest to a vertex.
size_t nearest_word(const Cloud *cloud, size_t vertex);

#endif
