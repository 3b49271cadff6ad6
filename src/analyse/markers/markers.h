// The words that set each topic apart (Carbonetto, Luo, Sarkar and others, 2023).
//
// With the weights W fixed, a word's count in document d is Poisson with mean N_d Σ_k W_dk p_k. A
// word marks the topic where its rate p_k is highest, and its fold change is over the next highest.
// Each topic's markers come by the lower end of their 95% intervals, so that neither a rare word
// with a huge and uncertain change leads, nor a common one with a slight and certain change.
#ifndef TTS_ANALYSE_MARKERS_MARKERS_H
#define TTS_ANALYSE_MARKERS_MARKERS_H

#include "analyse/markers/weighted_counts.h"
#include "io/output.h"
#include "model/topics.h"

typedef struct {
    uint32_t word; // in `words`
    float lfc;     // log2 of the fold change from the highest other topic, which is finite
    float z;       // the same, over its standard error
} Marker;

// With one topic there are no markers.
typedef struct {
    size_t K, most;
    Names words;                  // those that are markers
    uint64_t *word_documents;     // how many documents have each of those
    Marker *markers;              // those of topic k start at k * most
    size_t *counts;               // of each topic; fewer than `most` if few words are highest in it
    size_t documents, vocabulary; // how many were looked at
} Markers;

// `weights` and `counts` are files, each read once. With ALL_WORDS for `most`, each topic lists
// every word, even those that are higher in another topic and so have a negative change.
#define ALL_WORDS SIZE_MAX
Markers markers_find(const Topics *topics, const char *weights, const char *counts, size_t most);
void markers_free(Markers *markers);

// The table "topic word lfc z documents".
void markers_write(const Markers *markers, const Names *topics, Output *output);

// A sample of the documents, which gives markers at a small part of the cost to a caller that is
// reading the counts anyway. It has all of a small corpus, and past some millions of cells it keeps
// ever fewer of the blocks.
typedef struct {
    WeightedCounts kept;
    uint64_t blocks_seen, cells_seen;
    bool keeps_block; // the current one
} MarkerSample;

// What does not fit in about `memory` bytes goes to $TMPDIR.
MarkerSample marker_sample_new(size_t K, uint64_t memory);
void marker_sample_free(MarkerSample *sample);

// Give each document of a block, with NULL for one that has no weights, and then the block.
void marker_sample_add(MarkerSample *sample, const Document *document, const double *weights);
void marker_sample_end_block(MarkerSample *sample, const Documents *block);

// Only the few words that the topics' own probabilities suggest are measured. `words` are those of
// the counts.
Markers markers_of_sample(MarkerSample *sample, const Names *words, const Topics *topics,
                          size_t most);

#endif
