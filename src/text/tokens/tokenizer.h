// Turns chunks of text, a document a line, into numbered words. One tokenizer serves one thread. It
// remembers which words each distinct token gave, so that the slow work on a token is done once.
#ifndef TTS_TEXT_TOKENS_TOKENIZER_H
#define TTS_TEXT_TOKENS_TOKENIZER_H

#include <stddef.h>
#include <stdint.h>

#include "base/names.h"
#include "model/documents.h"
#include "text/tokens/word_rules.h"

typedef struct Tokenizer Tokenizer;

// The rules are borrowed.
Tokenizer *tokenizer_new(const WordRules *rules);
void tokenizer_free(Tokenizer *tokenizer);

// Whether it remembers so many tokens, beyond those that a vocabulary of this size accounts for,
// that a reader of an endless stream should take a new one.
bool tokenizer_is_bloated(const Tokenizer *tokenizer, size_t vocabulary_size);

// A tokenizer gives one of three results, and the same one all its life. Each comes in two steps.
// The first takes a chunk as lines_next_chunk gives it, and touches nothing shared. The second
// changes the tokenizer's own numbers for those of `words`, and adds the words that are new there
// in the order of their first occurrence.

// Bags of words. The first step appends a document for each line. If `is_fixed`, the second only
// reads `words`, and drops the tokens that it lacks. Lengths stay. It returns whether any were
// dropped.
void tokenize_to_bags(Tokenizer *tokenizer, const Buffer *chunk, Documents *block);
bool tokenizer_renumber_bags(Tokenizer *tokenizer, Names *words, bool is_fixed, Documents *block);

// Only each word's count and number of documents, which is quicker. The second step comes once,
// after the last chunk, and adds them to `totals`.
void tokenize_to_totals(Tokenizer *tokenizer, const Buffer *chunk);
void tokenizer_add_totals(Tokenizer *tokenizer, Names *words, WordTotals *totals);

// Any lesser item of a sequence is the number of a word. A break is punctuation, or a dropped
// token.
#define SEQUENCE_BREAK (UINT32_MAX - 1)
#define DOCUMENT_END UINT32_MAX

// {0} is empty. The last item is a DOCUMENT_END.
typedef struct {
    uint32_t *items;
    size_t count, capacity;
} Sequence;

// The words in the order of the text, as phrases need them. The first step replaces `sequence`, and
// returns how many documents it has.
size_t tokenize_to_sequence(Tokenizer *tokenizer, const Buffer *chunk, Sequence *sequence);
void tokenizer_renumber_sequence(Tokenizer *tokenizer, Names *words, Sequence *sequence);

// Tokens seen, by what became of them.
typedef struct {
    uint64_t kept, stop_words, numbers, addresses;
    uint64_t unknown; // not in the vocabulary
    uint64_t joined;  // to the word before, in a phrase
    // These two say what tokens looked like, and overlap with the others.
    uint64_t punctuated, unsegmented;
    uint64_t attachments, tags, broken_words; // these are no tokens
} TokenTally;

static inline double all_tokens(const TokenTally *tokens) {
    return (double)(tokens->kept + tokens->unknown + tokens->stop_words + tokens->numbers +
                    tokens->addresses + tokens->joined);
}

// Adds what the first steps saw. Tokens that prove unknown or are joined later count as kept here.
void tokenizer_add_tally(const Tokenizer *tokenizer, TokenTally *tally);

#endif
