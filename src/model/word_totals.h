// How often each word occurs in a corpus, and in how many documents.
#ifndef TTS_MODEL_WORD_TOTALS_H
#define TTS_MODEL_WORD_TOTALS_H

#include "model/documents.h"

typedef struct {
    uint64_t count, documents;
} WordTotal;

// How often each word occurs. {0} is empty.
typedef struct {
    WordTotal *words;
    size_t capacity;
    uint64_t documents, empty_documents, cells, tokens;
} WordTotals;

// `word_count` is the size of the vocabulary so far.
void word_totals_add(WordTotals *totals, const Documents *block, size_t word_count);
void word_totals_free(WordTotals *totals);

#endif
