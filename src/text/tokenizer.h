// Counts the words of each line of a chunk. One tokenizer serves one thread, and remembers what
// each distinct token came to, so that the slow work on a token is done once.
#ifndef TTS_TEXT_TOKENIZER_H
#define TTS_TEXT_TOKENIZER_H

#include "base/names.h"
#include "stream/documents.h"
#include "text/word_rules.h"

// Tokens seen, by what became of them or what they looked like.
typedef struct {
    uint64_t kept, unknown, stop_words, numbers;
    uint64_t punctuated, unsegmented;
} TokenTally;

typedef struct Tokenizer Tokenizer;

// Both are borrowed. With a vocabulary, words have its numbers and others are skipped; with NULL,
// they are numbered as this tokenizer first meets them.
Tokenizer *tokenizer_new(const WordRules *rules, const Names *vocabulary);
void tokenizer_free(Tokenizer *tokenizer);

// Appends a document for each line. `chunk` is as lines_next_chunk gives it.
void tokenize(Tokenizer *tokenizer, const Buffer *chunk, Documents *block);

const Names *tokenizer_words(const Tokenizer *tokenizer); // without a vocabulary
void tokenizer_add_tally(const Tokenizer *tokenizer, TokenTally *tally);

#endif
