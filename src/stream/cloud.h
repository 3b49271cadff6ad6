// The cloud stream: each word as a point, and perhaps the K vertices around them.
#ifndef TTS_STREAM_CLOUD_H
#define TTS_STREAM_CLOUD_H

#include "base/names.h"
#include "numeric/matrix.h"
#include "stream/metadata.h"
#include "stream/output.h"
#include "stream/table_reader.h"

typedef struct {
    Names words;
    double *frequencies, *weights;
    Matrix points;   // a row for each word: r1 ... r(K-1)
    Matrix vertices; // a row for each topic, or no rows
    Metadata metadata;
} Cloud;

// `path` may be a run folder. Words come out by falling frequency and then by name, whatever the
// order of the rows.
Cloud cloud_read(const char *path);

// Replaces the vertices by those of a table: a cloud's vertex rows, or failing those its word
// rows, with or without the header; or rows of K-1 numbers, each perhaps after a name.
void cloud_take_vertices(Cloud *cloud, TableReader *table);

// Puts the words by falling frequency and then by name.
void cloud_sort(Cloud *cloud);

// A vertex's row shows its entry of `shares` as its frequency.
void cloud_write(const Cloud *cloud, const double *shares, Output *output);
void cloud_free(Cloud *cloud);

static inline size_t cloud_topic_count(const Cloud *cloud) {
    return cloud->points.columns + 1;
}

#endif
