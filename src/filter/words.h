// Chooses the words to keep: by how often they occur, or by their spelling.
#ifndef TTS_FILTER_WORDS_H
#define TTS_FILTER_WORDS_H

#include <stdbool.h>

#include "base/buffer.h"
#include "model/documents.h"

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

FilteredWords filter_words(const Names *words, const WordTotals *totals,
                           const FrequencyLimits *filter);

// Lists, and POSIX extended regular expressions. A word stays if nothing drops it and, where any is
// given, a list or a pattern keeps it.
typedef struct {
    TextList drop_files, keep_files, drop_patterns, keep_patterns;
    bool ignores_case;
} SpellingOptions;

typedef struct SpellingFilter SpellingFilter;

// Reads the lists and compiles the patterns. `options` is borrowed.
SpellingFilter *spelling_filter_open(const SpellingOptions *options);
bool spelling_filter_keeps(SpellingFilter *filter, const char *word);

// Warns of each list and pattern that matched no word, which is most often a mistake.
void spelling_filter_close(SpellingFilter *filter);

#endif
