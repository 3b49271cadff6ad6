// Counts sequences of words as documents, with each phrase as one word. It joins from left to
// right, and a word that has joined the one before it does not join the next. If the phrases have
// yet to be found, the sequences wait in a temporary file until the whole text has been seen.
#ifndef TTS_TEXT_PHRASES_PHRASE_COUNTER_H
#define TTS_TEXT_PHRASES_PHRASE_COUNTER_H

#include "base/names.h"
#include "model/documents.h"
#include "model/stream_header.h"
#include "text/tokens/tokenizer.h"

typedef struct {
    Names *input_words;   // what the numbers in the sequences stand for; the phrases are added
    Names *output_words;  // what those in the counted blocks stand for
    bool is_fixed;        // a word that `output_words` lacks is dropped, but counts in the length
    StreamHeader *header; // has the list of phrases, or else gets the list that is found
    size_t least_count;   // for finding them
    double threshold;
    void (*sink)(void *context, Documents *block); // gets the counted blocks, in order
    void *context;
} PhraseJob;

typedef struct PhraseCounter PhraseCounter;

PhraseCounter *phrase_counter_new(PhraseJob job);

// `names` and `excerpts` are those of the sequence's documents, as a block holds them.
void phrase_counter_add(PhraseCounter *counter, const Sequence *sequence, const Buffer *names,
                        const Buffer *excerpts);

// Counts whatever has waited, adds the joined tokens, and frees the counter. Returns
// how many phrases there are.
size_t phrase_counter_finish(PhraseCounter *counter, TokenTally *tokens);

#endif
