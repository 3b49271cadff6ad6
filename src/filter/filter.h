// Drops documents and words from counts, in this order: documents by their metadata, copies of
// documents, words by their spelling, words by their frequency in those documents, and documents by
// the length that is left.
#ifndef TTS_FILTER_FILTER_H
#define TTS_FILTER_FILTER_H

#include "filter/words.h"
#include "format/counts.h"
#include "table/metadata_options.h"

// {0} drops nothing.
typedef struct {
    const char *meta; // a table: documents that have no row in it are dropped
    MetadataOptions meta_options;
    TextList conditions; // that the row must meet
    bool dedupes;
    uint64_t memory; // for finding copies; 0 for the usual share
    SpellingOptions spelling;
    FrequencyLimits frequency;
    size_t min_length, max_length; // a `max_length` of 0 sets no limit
    bool allows_empty;             // it is no error if no token is left
} CountFilter;

// `kept_words` is the writer's vocabulary. Says how much was dropped, and why. The counts are
// spooled only to filter by metadata, copies or frequency, since those need every document to have
// been seen.
void filter_counts(const CountFilter *filter, CountsReader *reader, Names *kept_words,
                   CountsWriter *writer);

#endif
