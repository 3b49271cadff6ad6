// Markers at a small part of their usual cost, for a caller that is reading the counts anyway.
//
// The measures are those of markers.h. But the topics pick the few words that get measured, and a
// large corpus is thinned: past SAMPLE_CELLS cells, ever fewer of its blocks are kept.
#ifndef TTS_ANALYSE_MARKERS_MARKERS_H
#define TTS_ANALYSE_MARKERS_MARKERS_H

#include "format/topics.h"
#include "model/documents.h"

// The words that set each topic apart (Carbonetto, Luo, Sarkar and others, 2023).
//
// With the weights W fixed, a word's count in document d is Poisson with mean N_d Σ_k W_dk p_k. A
// word marks the topic where its rate p_k is highest, and its fold change is over the next highest.

typedef struct {
    uint32_t word; // in `words`
    double lfc;    // log2 of the fold change, which is positive and finite
    double z;      // the same, over its standard error
} Marker;

typedef struct {
    size_t K, most;
    Names words;                  // those that are markers
    Marker *markers;              // those of topic k start at k * most
    size_t *counts;               // of each topic; fewer than `most` if few words are highest in it
    size_t documents, vocabulary; // how many were looked at
} Markers;

// Each topic's markers come by the lower end of their 95% intervals, so that neither a rare word
// with a huge and uncertain change leads, nor a common one with a slight and certain change.
// `weights` and `counts` are files, each read once. With one topic there are no markers.
Markers markers_find(const Topics *topics, const char *weights, const char *counts, size_t most);
void markers_free(Markers *markers);

// The table "topic word lfc z".
void markers_write(const Markers *markers, Output *output);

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

// `words` are those of the counts.
Markers markers_of_sample(MarkerSample *sample, const Names *words, const Topics *topics,
                          size_t most);

#endif
