// The cloud: each word as a point in K − 1 dimensions, and perhaps the K vertices of the simplex
// that the points fill.
#ifndef TTS_MODEL_CLOUD_H
#define TTS_MODEL_CLOUD_H

#include "base/names.h"
#include "model/stream_header.h"
#include "numeric/matrix.h"

typedef struct {
    Names words;
    double *frequencies;
    double *weights; // what each word's shares are multiplied by, to undo the division that made
                     // the cloud
    Matrix points;   // a row for each word: r1 ... r(K-1)
    Matrix vertices; // a row for each topic, or no rows
    StreamHeader header;
} Cloud;

// Puts the words by falling frequency and then by name.
void cloud_sort(Cloud *cloud);
void cloud_free(Cloud *cloud);

static inline size_t cloud_topic_count(const Cloud *cloud) {
    return cloud->points.columns + 1;
}

#endif
