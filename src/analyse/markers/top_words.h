// Ranks the words of each topic, and writes the table of the best.
//
// Relevance is log A_jk − (1 − λ) log p_j (Sievert and Shirley, 2014), where p mixes the topics by
// their shares. FREX is the harmonic mean of the word's ranks, scaled to (0, 1], by A_jk and by its
// exclusivity A_jk / Σ_l A_jl (Bischof and Airoldi, 2012).
#ifndef TTS_ANALYSE_MARKERS_TOP_WORDS_H
#define TTS_ANALYSE_MARKERS_TOP_WORDS_H

#include "io/output.h"
#include "model/topics.h"

enum { BY_PROBABILITY, BY_RELEVANCE, BY_FREX, RANKINGS };
#define RANKING_CHOICES "probability|relevance|frex"
#define USUAL_LAMBDA 0.6

typedef struct {
    uint32_t word;
    double score;
} RankedWord;

// Fills `best` with up to `most` words, the best first and ties by name, and returns how many.
// Words of probability zero are left out.
size_t top_words(const Topics *topics, size_t topic, int ranking, double lambda, RankedWord *best,
                 size_t most);

typedef struct {
    RankedWord *words;
    size_t *counts, stride;
} WordLists;

// The same for every topic, at little more than the cost of one.
WordLists top_words_of_all(const Topics *topics, int ranking, double lambda, size_t most);
void word_lists_free(WordLists *lists);

static inline RankedWord *word_list(const WordLists *lists, size_t topic) {
    return lists->words + topic * lists->stride;
}

// Writes the words as one cell of a table that a person reads, with spaces between them.
void put_word_list(Output *output, const Topics *topics, const RankedWord *words, size_t count);

enum { USUAL_TOP_WORDS = 10 };

// Writes a row for each topic with its `most` best words, or a row for each of those words. If the
// topics have their stability, it is in a last column.
void write_top_words(Output *output, const Topics *topics, int ranking, double lambda, size_t most,
                     bool row_a_word);

#endif
