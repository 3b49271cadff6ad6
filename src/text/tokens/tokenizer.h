#ifndef TTS_TEXT_TOKENS_TOKENIZER_H
#define TTS_TEXT_TOKENS_TOKENIZER_H

#include <stddef.h>
#include <stdint.h>

#include "base/names.h"
#include "format/vocabulary.h"
#include "model/documents.h"
#include "text/tokens/prose.h"
#include "text/tokens/scan.h"
#include "text/tokens/word_rules.h"

// The words of some documents in the order of the text, as finding phrases needs them.

// Any lesser item is the number of a word. A break is punctuation, or something dropped.
#define SEQUENCE_BREAK (UINT32_MAX - 1)
#define DOCUMENT_END UINT32_MAX

// {0} is empty. The last item is a DOCUMENT_END.
typedef struct {
    uint32_t *items;
    size_t count, capacity;
} Sequence;

// Counts the words of each line of a chunk. One tokenizer serves one thread, and remembers what
// each distinct token came to, so that the slow work on a token is done once.

// Tokens seen, by what became of them or what they looked like.
typedef struct {
    uint64_t kept, unknown, stop_words, numbers, addresses;
    uint64_t joined; // to the word before, in a phrase
    uint64_t punctuated, unsegmented;
} TokenTally;

typedef struct Tokenizer Tokenizer;

// The rules are borrowed.
Tokenizer *tokenizer_new(const WordRules *rules);
void tokenizer_free(Tokenizer *tokenizer);

// Appends a document for each line. `chunk` is as lines_next_chunk gives it.
void tokenize(Tokenizer *tokenizer, const Buffer *chunk, Documents *block);

// Gives a word its number in the output, or NO_NAME to drop it. When every word met has been
// placed, renumbering makes a block from tokenize ready for the output. Lengths stay.
void tokenizer_place(Tokenizer *tokenizer, uint32_t entry, uint32_t number);
void tokenizer_renumber(const Tokenizer *tokenizer, Documents *block);

// In place of tokenize, and quicker: only adds up each word's count and documents. The end adds
// those to `tallies`, by the numbers in `words`.
void tokenizer_survey(Tokenizer *tokenizer, const Buffer *chunk);
void tokenizer_end_survey(Tokenizer *tokenizer, Names *words, WordTotals *totals);

// In place of either: replaces `sequence`, and returns how many documents it has.
size_t tokenize_in_order(Tokenizer *tokenizer, const Buffer *chunk, Sequence *sequence);

// Its entries, which the numbers in a sequence stand for; and those that are words, in the order
// met.
const Names *tokenizer_entries(const Tokenizer *tokenizer);
const uint32_t *tokenizer_words(const Tokenizer *tokenizer, size_t *count);

void tokenizer_add_tally(const Tokenizer *tokenizer, TokenTally *tally);

#endif
