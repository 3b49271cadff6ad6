// Tells the user when a text is not what the options took it for: it has no words, is prose that
// was read as tokens, lacks the spaces between its words, or is not in the language of its stop
// list. `source` is what the messages call the text.
#ifndef TTS_TEXT_TEXT_CHECKS_H
#define TTS_TEXT_TEXT_CHECKS_H

#include "text/sources/options.h"
#include "text/tokens/tokenizer.h"
#include "text/tokens/word_rules.h"

// Pieces from all through a text. {0} is empty; the owner frees `text`.
typedef struct {
    Buffer text;
    uint64_t chunks;
} TextSample;

// Call for each chunk in turn.
void sample_chunk(TextSample *sample, const Buffer *chunk);

// Warns if another stop list suits the sample far better, or if none suits it, or if a short list
// of the user's stands alone. `tokens` are those of the whole text.
void check_language(TextSample *sample, const WordRules *rules, const TokenTally *tokens,
                    const char *source);

// Stops with an error if no word was kept, and warns if the tokens call for other options.
void check_tokens(const TokenTally *tokens, uint64_t documents, const TextOptions *options,
                  const char *source);

#endif
