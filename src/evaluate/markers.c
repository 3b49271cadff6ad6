// A few passes over all words find those that could lead a topic. Only these are fitted to the end
// and have their errors measured.
#include "evaluate/markers.h"

#include <inttypes.h>
#include <math.h>

#include "evaluate/fold_change.h"
#include "stream/table_writer.h"

enum { SCREENING_STEPS = 2, CYCLES = 3, SPARE_CANDIDATES = 40, CANDIDATES_A_MARKER = 3 };
enum { DIGITS = 5 };
static const double NORMAL_QUANTILE = 1.959964, LEAST_CHANGE = 1e-9;

// The words, by falling lower end of the interval. The caller frees the result.
static uint32_t *ranked_words(const Names *words, const FoldChange *changes,
                              const bool *is_wanted) {
    double *scores = allocate(words->count, sizeof *scores);
    for (size_t j = 0; j < words->count; j++)
        scores[j] = is_wanted[j] ? changes[j].change - NORMAL_QUANTILE * changes[j].error : 0;
    uint32_t *order = names_ranked(words, scores);
    free(scores);
    return order;
}

// Leaves wanted only each topic's `most` best words.
static void screen(const WeightedCounts *corpus, const Matrix *rates, size_t most,
                   FoldChange *changes, bool *is_wanted) {
    for (size_t j = 0; j < rates->rows; j++)
        if (is_wanted[j])
            changes[j] = hopeful_change(corpus, rates, j);
    uint32_t *order = ranked_words(&corpus->words, changes, is_wanted);
    size_t *taken = allocate(corpus->K, sizeof *taken);
    for (size_t i = 0; i < rates->rows; i++)
        if (is_wanted[order[i]])
            is_wanted[order[i]] = taken[changes[order[i]].topic]++ < most;
    free(taken);
    free(order);
}

static void list_markers(Markers *markers, const Names *words, const FoldChange *changes,
                         const bool *is_wanted) {
    uint32_t *order = ranked_words(words, changes, is_wanted);
    for (size_t i = 0; i < words->count; i++) {
        FoldChange fold = changes[order[i]];
        if (is_wanted[order[i]] && fold.change > LEAST_CHANGE &&
            markers->counts[fold.topic] < markers->most)
            markers->markers[fold.topic * markers->most + markers->counts[fold.topic]++] =
                (Marker){names_add_from(&markers->words, words, order[i]), fold.change / M_LN2,
                         fold.change / fold.error};
    }
    free(order);
}

static void search(Markers *markers, WeightedCounts *corpus, const Topics *topics) {
    Matrix rates = starting_rates(corpus, topics);
    FoldChange *changes = allocate(rates.rows, sizeof *changes);
    bool *is_wanted = allocate(rates.rows, sizeof *is_wanted);
    for (size_t j = 0; j < rates.rows; j++)
        is_wanted[j] = corpus->totals[j] > 0;
    for (size_t step = 0; step < SCREENING_STEPS; step++)
        improve_rates(corpus, is_wanted, 0, &rates);
    screen(corpus, &rates, CANDIDATES_A_MARKER * markers->most + SPARE_CANDIDATES, changes,
           is_wanted);
    improve_rates(corpus, is_wanted, CYCLES, &rates);
    measure_changes(corpus, &rates, is_wanted, changes);
    list_markers(markers, &corpus->words, changes, is_wanted);
    matrix_free(&rates);
    free(changes);
    free(is_wanted);
}

Markers markers_find(const Topics *topics, const char *weights, const char *counts, size_t most) {
    size_t K = topics->probabilities.columns;
    WeightedCounts corpus = weighted_counts_read(weights, counts, K);
    if (corpus.unmatched)
        warning("%" PRIu64 " documents of %s are not in %s, and are left out", corpus.unmatched,
                counts, weights);
    Markers markers = {K, smaller(most, corpus.words.count), .counts = allocate(K, sizeof(size_t))};
    markers.markers = allocate(K, markers.most * sizeof(Marker));
    if (K > 1)
        search(&markers, &corpus, topics);
    markers.documents = corpus.documents;
    markers.vocabulary = corpus.words.count;
    weighted_counts_free(&corpus);
    return markers;
}

void markers_free(Markers *markers) {
    names_free(&markers->words);
    free(markers->markers);
    free(markers->counts);
}

void markers_write(const Markers *markers, Output *output) {
    table_put_header(output, "topic\tword\tlfc\tz", "", 0);
    for (size_t k = 0; k < markers->K; k++)
        for (size_t i = 0; i < markers->counts[k]; i++) {
            const Marker *marker = &markers->markers[k * markers->most + i];
            buffer_format(output_buffer(output), "topic%zu\t", k + 1);
            table_put_visible(output, names_text(&markers->words, marker->word));
            table_put_real(output, marker->lfc, DIGITS);
            table_put_real(output, marker->z, DIGITS);
            table_end_row(output);
        }
}
