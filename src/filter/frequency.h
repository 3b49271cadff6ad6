// Chooses words by how often they occur, and in how many documents.
#ifndef TTS_FILTER_FREQUENCY_H
#define TTS_FILTER_FREQUENCY_H

#include "format/vocabulary.h"

typedef struct {
    size_t min_count;
    double min_docs, max_docs; // a number of documents or, below 1, a share; a max of 0 is none
    size_t max_words;          // 0 for all
} FrequencyLimits;

typedef struct {
    uint32_t *order; // by falling count, then by name; the caller frees it
    size_t count;
    uint64_t tokens;
    size_t too_rare, too_narrow, too_common, too_many; // words removed by each limit in turn
} FilteredWords;

FilteredWords filter_words(const Names *words, const WordTotals *totals, const FrequencyLimits *filter);

#endif
