// Finds each topic's most typical documents in one pass, holding only the best so far.
//
// A short document may be all of one topic by luck. So documents rank by the lower end of Wilson's
// interval for their weight, taken as a proportion of some number of draws. Words that come again
// tell less than new ones, so that number is the geometric mean of the document's tokens and its
// distinct words. Of documents that are copies, or nearly so, only the best is kept.
#ifndef TTS_ANALYSE_MARKERS_TYPICAL_DOCUMENTS_H
#define TTS_ANALYSE_MARKERS_TYPICAL_DOCUMENTS_H

#include "io/output.h"
#include "model/documents.h"
#include "model/topics.h"

typedef struct {
    double score, weight;
    Buffer name, text; // the text is empty if the counts keep none
    size_t size;       // of the next two; 0 if there were no counts
    uint32_t *words;
    uint64_t *counts, tokens;
} TypicalDocument;

typedef struct {
    TypicalDocument *documents; // the best first
    size_t count, capacity;
} TypicalList;

typedef struct {
    size_t K, most;
    TypicalList *lists; // one for each topic
    bool has_texts;     // some document had one
    uint64_t *by_word;  // room to spread a document's counts out in; zero between uses
    size_t word_capacity;
} TypicalSearch;

TypicalSearch typical_new(size_t K, size_t most);
void typical_free(TypicalSearch *typical);

// `document` is NULL where there are no counts, and then the weight alone decides. A document
// counts for a topic that has at least an even share of it.
void typical_consider(TypicalSearch *typical, const char *name, const double *weights,
                      const Document *document);

// Fills `best` with up to `most` words of the document: those of which topic `k` explains the most
// tokens. `words` are the counts' own, and so are the numbers. Returns how many there are.
size_t words_explained_by_topic(const TypicalDocument *document, const Names *words,
                                const Topics *topics, size_t k, uint32_t *best, size_t most);

// Writes the table "topic doc weight text". `run` is a run folder, or the topics or the weights in
// one. With `counts` NULL, they are the run's. Says what the run lacks.
void write_typical_documents(const char *run, const char *counts, size_t most, Output *output);

#endif
