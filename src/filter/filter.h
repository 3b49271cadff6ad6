// Drops documents and words from counts, in this order: documents by their metadata, words by their
// spelling, words by their frequency in those documents, and documents by the length that is left.
#ifndef TTS_FILTER_FILTER_H
#define TTS_FILTER_FILTER_H

#include "filter/frequency.h"
#include "filter/spelling.h"
#include "format/counts.h"

// {0} drops nothing.
typedef struct {
    const char *meta;
    TextList conditions;
    WordChoiceOptions spelling;
    WordFilter frequency;
    size_t min_length, max_length; // a `max_length` of 0 sets no limit
} CountFilter;

typedef struct {
    uint64_t documents, tokens; // that were read
    uint64_t documents_kept, tokens_kept, emptied;
    uint64_t by_metadata, too_short, too_long;
    size_t by_spelling;
    FilteredWords by_frequency; // without its `order`
} FilterSummary;

// `kept_words` is the writer's vocabulary. The counts are spooled only if metadata or frequencies
// are asked about, since those need every document to have been seen.
FilterSummary filter_counts(const CountFilter *filter, CountsReader *reader, Names *kept_words,
                            CountsWriter *writer);

#endif
