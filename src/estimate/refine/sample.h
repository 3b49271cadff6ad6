// The words and documents that refinement works on: the whole corpus, or a sample of it.
//
// Most passes only find the rough shape of the topics, and that shows in the frequent words of some
// of the documents. Such a sample is quick to visit, and its tables fit in the processor's cache.
// The samples then grow, up to the whole corpus.
#ifndef TTS_ESTIMATE_REFINE_SAMPLE_H
#define TTS_ESTIMATE_REFINE_SAMPLE_H

#include "base/names.h"
#include "estimate/tuning.h"
#include "model/corpus.h"

// Each word's row in the tables of topics. Rows go by falling count, so that the busy ones share
// the cache. Words that are in too few documents come last, and are not active until the last pass.
typedef struct {
    size_t count, active;            // words that occur, and those that take part
    uint32_t *rows, *words;          // by the corpus's number, and the other way
    float *frequencies;              // by row; those of the active words sum to 1
    double documents, tokens, cells; // the first are not empty; the others are of active words
} WordRows;

// Stops with an error if no document has a word.
WordRows word_rows_new(Corpus *corpus, const Names *words);
void word_rows_free(WordRows *rows);

// The share of the tokens that the first `count` rows hold; and the entropy among them, in nats.
double share_of_rows(const WordRows *rows, size_t count);
double entropy_of_rows(const WordRows *rows, size_t count);

typedef struct {
    Corpus *corpus;
    const WordRows *rows;
    size_t words; // it has the words of this many of the first rows
    double share; // of the documents
    CorpusSize size;
    bool is_whole; // it is the corpus itself, and not a copy numbered by rows
} Sample;

Sample whole_corpus(Corpus *corpus, const WordRows *rows);

// The rows of the topics that EM needs on it. Once every active word is in, the others get theirs.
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
