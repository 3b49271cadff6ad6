// Chooses words by their spelling: by lists, and by POSIX extended regular expressions.
#ifndef TTS_FILTER_SPELLING_H
#define TTS_FILTER_SPELLING_H

#include "base/buffer.h"
#include "base/options.h"

// A word stays if nothing drops it and, where any is given, a list or a pattern keeps it.
typedef struct {
    TextList drop_files, keep_files, drop_patterns, keep_patterns;
    bool ignores_case;
} WordChoiceOptions;

typedef struct WordChoice WordChoice;

// Reads the lists and compiles the patterns. `options` is borrowed.
WordChoice *word_choice_open(const WordChoiceOptions *options);
bool word_is_chosen(WordChoice *choice, const char *word);

// Warns of each list and pattern that matched no word, which is most often a slip.
void word_choice_close(WordChoice *choice);

#endif
