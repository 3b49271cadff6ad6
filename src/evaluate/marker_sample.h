// Markers at a small part of their usual cost, for a caller that is reading the counts anyway.
//
// The measures are those of markers.h. But the topics pick the few words that get measured, and a
// large corpus is thinned: past SAMPLE_CELLS cells, ever fewer of its blocks are kept.
#ifndef TTS_EVALUATE_MARKER_SAMPLE_H
#define TTS_EVALUATE_MARKER_SAMPLE_H

#include "evaluate/markers.h"
#include "stream/document_spool.h"

typedef struct {
    size_t K;
    uint64_t memory; // that is left for blocks; the rest go to the spool
    uint64_t blocks_seen, cells_seen, documents; // the last are those kept that have weights
    double *exposure;                            // each topic's tokens in those
    bool wants_block;

    Documents mixtures; // of the current block, in the form of weighted_counts.h
    Buffer *held;       // each block, and then its mixtures, packed
    size_t held_count, held_capacity;
    DocumentSpool spool;
} MarkerSample;

MarkerSample marker_sample_new(size_t K, uint64_t memory);
void marker_sample_free(MarkerSample *sample);

// Give each document of a block, with NULL for one that has no weights, and then the block, which
// loses its names and its texts.
void marker_sample_add(MarkerSample *sample, const Document *document, const double *weights);
void marker_sample_end_block(MarkerSample *sample, Documents *block);

// The blocks that were kept, in their order, each followed by its mixtures. `position` starts at 0.
bool marker_sample_next(MarkerSample *sample, size_t *position, Documents *block);

// `words` are those of the counts.
Markers markers_of_sample(MarkerSample *sample, const Names *words, const Topics *topics,
                          size_t most);

#endif
