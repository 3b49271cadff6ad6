// The documents and words that a stretch of refinement works on.
//
// Most passes only find the rough shape of the topics, and that shows in the frequent words of some
// of the documents. Such a sample is quick to visit, and its tables fit in the processor's cache.
#ifndef TTS_ESTIMATE_REFINE_SAMPLE_H
#define TTS_ESTIMATE_REFINE_SAMPLE_H

#include "estimate/refine/priors.h"
#include "estimate/refine/word_rows.h"

typedef struct {
    Corpus *corpus;
    const WordRows *rows;
    size_t words; // it has the words of this many of the first rows
    double share; // of the documents
    CorpusSize size;
    bool is_whole; // it is the corpus itself, and not a copy numbered by rows
} Sample;

Sample whole_corpus(Corpus *corpus, const WordRows *rows);

// The rows of the topics that a climb needs. Once every active word is in, the others get theirs.
static inline size_t table_rows(const Sample *sample) {
    return sample->words < sample->rows->active ? sample->words : sample->rows->count;
}

// The sample to start from, for K topics. Which documents it has depends on their words alone, so
// it is the same however the corpus is split among files and ranks.
Sample first_sample(const Sample *whole, size_t K);

// Frees the sample and returns the next, which has every active word and more documents. The last
// is the whole corpus.
Sample larger_sample(Sample *sample, const Sample *whole, size_t K);

// Whether it has a share of the documents, and the whole corpus comes next.
bool is_last_sample(const Sample *sample);

// Frees the sample and returns one of the same size, with other documents.
Sample other_sample(Sample *sample, const Sample *whole, size_t K);

#endif
