// Gives each word of a corpus its row in refinement's tables.
#ifndef TTS_ESTIMATE_REFINE_WORD_ROWS_H
#define TTS_ESTIMATE_REFINE_WORD_ROWS_H

#include "base/names.h"
#include "model/corpus.h"

// Rows go by falling count, so that the busy ones share the cache. A word of a single document can
// only echo that document's weights back to it; such words come last, and sit out the passes.
typedef struct {
    size_t count, active;            // words that occur, and those that take part
    uint32_t *rows, *words;          // by the corpus's number, and the other way
    float *frequencies;              // by row; those of the active words sum to 1
    double documents, tokens, cells; // the first are not empty; the others are of active words
} WordRows;

// Stops with an error if no document has a word.
WordRows word_rows_new(Corpus *corpus, const Names *words);
void word_rows_free(WordRows *rows);

// The share of the tokens that the first `count` rows hold; and the entropy among them, in nats.
double share_of_rows(const WordRows *rows, size_t count);
double entropy_of_rows(const WordRows *rows, size_t count);

#endif
