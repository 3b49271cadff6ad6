// Counts chunks of text against a fixed vocabulary, on one thread, in memory that does not grow
// with the text. Several may work side by side.
#ifndef TTS_TEXT_KNOWN_COUNTER_H
#define TTS_TEXT_KNOWN_COUNTER_H

#include "text/phrases/phrase_counter.h"

// Set the first three, which are borrowed and only read.
typedef struct {
    const WordRules *rules; // they mark breaks if there are phrases
    Names *words;
    StreamHeader *header; // may have a list of phrases to join

    Tokenizer *tokenizer;
    PhraseCounter *phrases;
    Names sequence_words;
    Sequence sequence;
    Documents *block;
} KnownCounter;

// Replaces `block`. Unknown tokens are dropped, but still count in their documents' lengths.
void count_known_words(KnownCounter *counter, const Buffer *chunk, Documents *block);

void known_counter_free(KnownCounter *counter);

#endif
