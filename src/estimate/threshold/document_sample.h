// A sample of the documents that is chosen by their content, so that it is the same in whatever
// order they come and however they are sharded.
//
// Each document gets a key from the names of its words and their counts. The sample is the
// documents of least keys, as many as fill the quota. Copies of a document have the same key, and
// only one of them counts towards the quota, so that a repetitive corpus keeps its variety.
#ifndef TTS_ESTIMATE_THRESHOLD_DOCUMENT_SAMPLE_H
#define TTS_ESTIMATE_THRESHOLD_DOCUMENT_SAMPLE_H

#include "base/names.h"
#include "model/documents.h"

typedef struct {
    uint64_t cells; // the quota; 0 takes every document
    uint64_t limit; // no document of a greater key is in the sample; it falls as more are seen
    Buffer entries; // the key and cells of each document within the limit
    uint64_t entered_cells, cells_after_pruning;
    uint64_t *word_keys;
    size_t word_count;
    Documents spare;
} DocumentSample;

DocumentSample document_sample_new(uint64_t cells);
void document_sample_free(DocumentSample *sample);

// Takes note of a block, and removes from it the documents that cannot be in the sample.
void document_sample_offer(DocumentSample *sample, Documents *block, const Names *words);

// Every rank must call it after its last block. It fixes the limit, and returns false if every
// document is in the sample.
bool document_sample_finish(DocumentSample *sample);

// Removes the documents beyond the limit from a block that was offered.
void document_sample_filter(DocumentSample *sample, Documents *block);

#endif
