// The words that set each topic apart (Carbonetto, Luo, Sarkar and others, 2023).
//
// With the weights W fixed, a word's count in document d is Poisson with mean N_d Σ_k W_dk p_k. A
// word marks the topic where its rate p_k is highest, and its fold change is over the next highest.
#ifndef TTS_EVALUATE_MARKERS_H
#define TTS_EVALUATE_MARKERS_H

#include "stream/topics.h"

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

#endif
