#include "estimate/refine/sample.h"

#include <math.h>

#include "base/ranks.h"
#include "numeric/random.h"

// The first sample has the frequent words that hold most of the tokens, and several cells for each
// number in their table. The later ones lead up to the whole corpus by factors of GROWTH.
enum { LEAST_WORDS = 4096, WORDS_A_TOPIC = 64, LEAST_CELLS = 1 << 20, CELLS_A_NUMBER = 16 };
enum { GROWTH = 8, BYTES_A_CELL = 5 };
static const double TOKEN_SHARE = 0.9;

// A larger share of the documents would save too little to be worth a copy.
static const double MOST_SHARE = 0.4;

Sample whole_corpus(Corpus *corpus, const WordRows *rows) {
    return (Sample){
        corpus, rows, rows->active, 1, {rows->documents, (double)rows->active, rows->tokens}, true};
}

typedef struct {
    Sample sample;
    uint32_t *words;
    uint64_t *counts;
    bool is_other;    // it takes the documents from the far end of the draw
    double totals[2]; // documents and tokens
} Copier;

static bool is_drawn(const Copier *copier, const Block *block, Cells cells, size_t i) {
    const uint32_t *rows = copier->sample.rows->rows;
    uint64_t content = block->lengths[i];
    if (copier->sample.share >= 1)
        return true;
    for (size_t cell = block->starts[i]; cell < block->starts[i + 1]; cell++) {
        uint64_t row = rows[cells.words[cell]];
        content += (row + 1) * (row + 0x9e3779b9) * (uint64_t)(int64_t)cells.counts[cell];
    }
    double draw = random_fraction(0, content);
    return (copier->is_other ? 1 - draw : draw) < copier->sample.share;
}

static void copy_block(const Block *block, void *context) {
    Copier *copier = context;
    const Sample *sample = &copier->sample;
    Cells cells = block_cells(block);
    for (size_t i = 0; i < block->documents; i++) {
        if (!is_drawn(copier, block, cells, i))
            continue;
        size_t size = 0;
        uint64_t tokens = 0;
        for (size_t cell = block->starts[i]; cell < block->starts[i + 1]; cell++) {
            uint64_t row = sample->rows->rows[cells.words[cell]],
                     count = (uint64_t)(int64_t)cells.counts[cell], kept = row < sample->words;
            copier->words[size] = (uint32_t)row;
            copier->counts[size] = count;
            size += kept;
            tokens += kept * count;
        }
        if (!size)
            continue;
        corpus_add(sample->corpus, copier->words, copier->counts, size, tokens);
        copier->totals[0]++;
        copier->totals[1] += (double)tokens;
    }
}

static Sample copy_of(const Sample *whole, size_t words, double share, size_t K, bool is_other) {
    // Each document will keep two rows of weights, for up to twice K topics.
    double bytes = share * (BYTES_A_CELL * whole->rows->cells +
                            whole->size.documents * (double)((4 * K + 64) * sizeof(float)));
    Copier copier = {{corpus_new_within(whole->corpus, (uint64_t)bytes), whole->rows, words, share,
                      .is_whole = false},
                     allocate(words + 1, sizeof(uint32_t)),
                     allocate(words + 1, sizeof(uint64_t)),
                     .is_other = is_other};
    corpus_walk(whole->corpus, copy_block, &copier);
    corpus_finish(copier.sample.corpus, words);
    ranks_add_doubles(copier.totals, COUNT_OF(copier.totals));
    copier.sample.size = (CorpusSize){copier.totals[0], (double)words, copier.totals[1]};
    free(copier.words);
    free(copier.counts);
    return copier.sample;
}

Sample first_sample(const Sample *whole, size_t K) {
    size_t words = 0, least = larger(LEAST_WORDS, WORDS_A_TOPIC * K);
    for (double held = 0; words < whole->words && (words < least || held < TOKEN_SHARE);)
        held += whole->rows->frequencies[words++];
    double share = (double)larger(LEAST_CELLS, CELLS_A_NUMBER * words * K) / whole->rows->cells;
    if (share < MOST_SHARE) {
        Sample sample = copy_of(whole, words, share, K, false);
        // Copies of a document go in or out together, so a corpus of few distinct ones can miss.
        if (fabs(sample.size.documents / (share * whole->size.documents) - 1) < 0.5)
            return sample;
        corpus_free(sample.corpus);
    }
    return copy_of(whole, words, 1, K, false);
}

static double next_share(const Sample *sample) {
    double share = 1;
    while (share / GROWTH * MOST_SHARE > sample->share)
        share /= GROWTH;
    return share;
}

bool is_last_sample(const Sample *sample) {
    return sample->share < 1 && next_share(sample) == 1;
}

Sample larger_sample(Sample *sample, const Sample *whole, size_t K) {
    double share = next_share(sample);
    corpus_free(sample->corpus);
    return share < 1 ? copy_of(whole, whole->words, share, K, false) : *whole;
}

Sample other_sample(Sample *sample, const Sample *whole, size_t K) {
    corpus_free(sample->corpus);
    return copy_of(whole, sample->words, sample->share, K, true);
}
