#include "estimate/refine/sample.h"

#include <math.h>

#include "base/error.h"
#include "base/ranks.h"
#include "numeric/random.h"

// The number of documents, then each word's count and documents.
static void add_counts(const Block *block, const Sums *partial, const void *context) {
    (void)context;
    Cells cells = block_cells(block);
    for (size_t i = 0; i < block->documents; i++)
        partial->doubles[0] += block->starts[i + 1] > block->starts[i];
    for (size_t cell = 0; cell < block->starts[block->documents]; cell++) {
        double *tally = partial->doubles + 1 + 2 * (size_t)cells.words[cell];
        tally[0] += cells.counts[cell];
        tally[1]++;
    }
}

static double least_documents(const double *totals, size_t p) {
    double balance = 0;
    for (size_t j = 0; j < p; j++)
        balance += totals[2 * j + 1] > 1 ? totals[2 * j] : -totals[2 * j];
    return least_documents_of_active_word(balance);
}

WordRows word_rows_new(Corpus *corpus, const Names *words) {
    size_t p = words->count;
    double *sums = allocate(1 + 2 * p, sizeof *sums), *scores = allocate(p, sizeof *scores);
    corpus_add_up(corpus, add_counts, NULL, &(Sums){sums, .double_count = 1 + 2 * p});
    const double *totals = sums + 1, least = least_documents(totals, p);
    WordRows rows = {.rows = allocate(p, sizeof(uint32_t)),
                     .frequencies = allocate(p, sizeof(float)),
                     .documents = sums[0]};
    if (rows.documents == 0)
        fail("there is nothing to fit: no document has a word");
    for (size_t j = 0; j < p; j++) {
        bool is_active = totals[2 * j + 1] >= least;
        scores[j] = is_active ? totals[2 * j] : -1 / (1 + totals[2 * j]);
        rows.count += totals[2 * j] > 0;
        rows.active += is_active;
        rows.tokens += is_active ? totals[2 * j] : 0;
        rows.cells += is_active ? totals[2 * j + 1] : 0;
    }
    rows.words = names_ranked(words, scores);
    for (uint32_t row = 0; row < p; row++) {
        double frequency = totals[2 * (size_t)rows.words[row]] / rows.tokens;
        rows.rows[rows.words[row]] = row;
        rows.frequencies[row] = (float)frequency;
    }
    free(sums);
    free(scores);
    return rows;
}

void word_rows_free(WordRows *rows) {
    free(rows->rows);
    free(rows->words);
    free(rows->frequencies);
}

double share_of_rows(const WordRows *rows, size_t count) {
    double share = 0;
    for (size_t row = 0; row < count; row++)
        share += rows->frequencies[row];
    return share;
}

double entropy_of_rows(const WordRows *rows, size_t count) {
    double share = share_of_rows(rows, count), entropy = 0;
    for (size_t row = 0; row < count; row++)
        entropy -= rows->frequencies[row] / share * log(rows->frequencies[row] / share);
    return entropy;
}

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

// The draw is a hash of the document's content.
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
    double bytes = share * sample_bytes(whole->rows->cells, whole->size.documents, K);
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
    size_t words = 0, least = least_sampled_words(K);
    for (double held = 0; words < whole->words && (words < least || held < SAMPLED_TOKEN_SHARE);)
        held += whole->rows->frequencies[words++];
    double share = (double)first_sample_cells(words, K) / whole->rows->cells;
    if (share < MOST_SAMPLE_SHARE) {
        Sample sample = copy_of(whole, words, share, K, false);
        if (is_sample_of_fair_size(sample.size.documents, share * whole->size.documents))
            return sample;
        corpus_free(sample.corpus);
    }
    return copy_of(whole, words, 1, K, false);
}

static double next_share(const Sample *sample) {
    double share = 1;
    while (share / SAMPLE_GROWTH * MOST_SAMPLE_SHARE > sample->share)
        share /= SAMPLE_GROWTH;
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
