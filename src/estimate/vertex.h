// Step 4: find the K corners of the cloud.
#ifndef TTS_ESTIMATE_VERTEX_H
#define TTS_ESTIMATE_VERTEX_H

#include "stream/cloud.h"

// Replaces the cloud's vertices, numbering them by falling share. Returns the shares, which the
// caller frees. Stops with an error if the cloud has no K corners.
double *hunt_vertices(Cloud *cloud);

// The word whose point is nearest to a vertex.
size_t nearest_word(const Cloud *cloud, size_t vertex);

#endif
