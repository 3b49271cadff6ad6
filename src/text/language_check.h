// Notices when a text is plainly not in the language of its stop list.
#ifndef TTS_TEXT_LANGUAGE_CHECK_H
#define TTS_TEXT_LANGUAGE_CHECK_H

#include "text/tokens/word_rules.h"

// Pieces from all through a text. {0} is empty.
typedef struct {
    Buffer text;
    uint64_t chunks;
} TextSample;

// Call for each chunk in turn.
void sample_chunk(TextSample *sample, const Buffer *chunk);

// Warns, naming the flag, if another list suits the sample far better, or if none suits it.
// `stop_share` is the share of the whole text's tokens that were stop words.
void check_language(TextSample *sample, const WordRules *rules, double stop_share,
                    const char *source);

#endif
