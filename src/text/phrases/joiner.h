// Counts sequences of words as documents, with each phrase as one word. It reads from left to
// right, and a word that has joined the one before it does not join the next.
#ifndef TTS_TEXT_PHRASES_JOINER_H
#define TTS_TEXT_PHRASES_JOINER_H

#include "base/names.h"
#include "model/documents.h"
#include "model/stream_header.h"
#include "text/phrases/pair_table.h"
#include "text/tokens/tokenizer.h"

// Set the first three members, and leave the rest 0.
typedef struct {
    Names *met;    // what the numbers in the sequences stand for; the phrases are added to it
    Names *output; // what those in the blocks stand for
    bool is_fixed; // a word that `output` lacks is dropped, and not added
    PairTable phrases;
    struct JoinerWord *words;
    size_t word_capacity;
    uint64_t joined; // occurrences of phrases
} PhraseJoiner;

void phrase_joiner_learn(PhraseJoiner *joiner, const StreamHeader *phrases);

// Fills in the documents of `block`, which has none yet. Returns how many tokens were dropped.
uint64_t join_and_count(PhraseJoiner *joiner, const Sequence *sequence, Documents *block);

void phrase_joiner_free(PhraseJoiner *joiner);

#endif
