// Chooses words by their spelling: by lists, and by POSIX extended regular expressions.
#ifndef TTS_FILTER_SPELLING_H
#define TTS_FILTER_SPELLING_H

#include <stdbool.h>

#include "base/buffer.h"

// A word stays if nothing drops it and, where any is given, a list or a pattern keeps it.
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
