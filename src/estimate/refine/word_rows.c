#include "estimate/refine/word_rows.h"

#include <math.h>

#include "base/error.h"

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

// Where most tokens are of such words, there is nothing else to go on.
static double least_documents(const double *totals, size_t p) {
    double balance = 0;
    for (size_t j = 0; j < p; j++)
        balance += totals[2 * j + 1] > 1 ? totals[2 * j] : -totals[2 * j];
    return balance > 0 ? 2 : 1;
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
