#include "analyse/markers/top_words.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdbool.h>

#include "base/escape.h"
#include "base/memory.h"
#include "estimate/weights/weights.h"
#include "numeric/vector.h"
#include "table/table_writer.h"

// FREX scores of the words that may lead a topic, without ranking the whole vocabulary.
//
// FREX is the harmonic mean of two ranks: by probability, and by exclusivity, which is the word's
// probability in the topic over its sum in all topics. A word scores high only if both ranks are
// high, so it is enough to rank the top share of the words by each.

enum { PROBABILITY, EXCLUSIVITY, MEASURES, SAMPLE = 1024 };

// The values of one measure that lie above a floor, and among them those of the leaders.
typedef struct {
    double floor, *values, *leading;
    size_t count, capacity, leading_capacity;
} Heights;

static double exclusivity(double probability, double sum) {
    return probability > 0 ? probability / sum : 0;
}

// An even sample of the words tells roughly where the top share begins.
static void set_floors(const Matrix *A, const double *sums, size_t topic, double share,
                       Heights *heights) {
    double sample[MEASURES][SAMPLE];
    size_t size = smaller(A->rows, SAMPLE);
    for (size_t i = 0; i < size; i++) {
        size_t j = i * A->rows / size;
        sample[PROBABILITY][i] = matrix_row(A, j)[topic];
        sample[EXCLUSIVITY][i] = exclusivity(sample[PROBABILITY][i], sums[j]);
    }
    for (int m = 0; m < MEASURES; m++)
        heights[m].floor =
            share < 1 && size
                ? gsl_stats_select(sample[m], 1, size, (size_t)((1 - share) * (double)size))
                : -1;
}

static size_t count_below(const double *sorted, size_t count, double value) {
    size_t low = 0;
    for (; count > 1; count -= count / 2)
        low += sorted[low + count / 2 - 1] < value ? count / 2 : 0;
    return low + (count && sorted[low] < value);
}

// Replaces each leader's value by the share of all `total` words that do not exceed it.
static void to_scaled_ranks(Heights *heights, size_t leaders, size_t total) {
    double *sorted = allocate(leaders, sizeof *sorted);
    size_t *exceeding = allocate(leaders + 1, sizeof *exceeding);
    vector_copy(sorted, heights->leading, leaders);
    gsl_sort(sorted, 1, leaders);
    for (size_t i = 0; i < heights->count; i++)
        exceeding[count_below(sorted, leaders, heights->values[i])]++;
    for (size_t i = leaders; i > 0; i--) // entry i comes to count those that exceed i or more
        exceeding[i - 1] += exceeding[i];
    for (size_t i = 0; i < leaders; i++)
        heights->leading[i] =
            (double)(total - exceeding[count_below(sorted, leaders, heights->leading[i]) + 1]) /
            (double)total;
    free(sorted);
    free(exceeding);
}

static double harmonic_mean(double a, double b) {
    return 2 / (1 / a + 1 / b);
}

typedef struct {
    uint32_t *words; // those in the top share by both, whose probability is not zero
    double *scores;  // exact
    size_t count;
    double bound; // no other word scores more
} FrexLeaders;

static void score_leaders(Heights *heights, size_t total, FrexLeaders *leaders) {
    for (int m = 0; m < MEASURES; m++)
        to_scaled_ranks(&heights[m], leaders->count, total);
    leaders->scores = allocate(leaders->count, sizeof *leaders->scores);
    for (size_t i = 0; i < leaders->count; i++)
        leaders->scores[i] =
            harmonic_mean(heights[PROBABILITY].leading[i], heights[EXCLUSIVITY].leading[i]);
    size_t fewest = smaller(heights[PROBABILITY].count, heights[EXCLUSIVITY].count);
    leaders->bound =
        fewest < total ? harmonic_mean((double)(total - fewest) / (double)total, 1) : 0;
    for (int m = 0; m < MEASURES; m++) {
        free(heights[m].values);
        free(heights[m].leading);
    }
}

static inline bool keep_if_high(Heights *heights, double value) {
    if (value <= heights->floor)
        return false;
    RESERVE(heights->values, heights->capacity, heights->count + 1);
    heights->values[heights->count++] = value;
    return true;
}

static void add_leader(FrexLeaders *leaders, size_t *capacity, Heights *heights, uint32_t word) {
    RESERVE(leaders->words, *capacity, leaders->count + 1);
    for (Heights *measure = heights; measure < heights + MEASURES; measure++) {
        RESERVE(measure->leading, measure->leading_capacity, leaders->count + 1);
        measure->leading[leaders->count] = measure->values[measure->count - 1];
    }
    leaders->words[leaders->count++] = word;
}

// For `count` topics, from column `first` of `A` on. A `share` of 1 or more scores every word. The
// caller frees the result, and each one's `words` and `scores`.
static FrexLeaders *frex_leaders(const Matrix *A, size_t first, size_t count, double share) {
    FrexLeaders *leaders = allocate(count, sizeof *leaders);
    Heights(*heights)[MEASURES] = allocate(count, sizeof *heights);
    size_t *capacities = allocate(count, sizeof *capacities);
    double *sums = allocate(A->rows, sizeof *sums);
    for (size_t j = 0; j < A->rows; j++)
        sums[j] = vector_sum(matrix_row(A, j), A->columns);
    for (size_t k = 0; k < count; k++)
        set_floors(A, sums, first + k, share, heights[k]);
    for (uint32_t j = 0; j < A->rows; j++)
        for (size_t k = 0; k < count; k++) {
            double probability = matrix_row(A, j)[first + k];
            bool is_likely = keep_if_high(&heights[k][PROBABILITY], probability),
                 is_own = keep_if_high(&heights[k][EXCLUSIVITY], exclusivity(probability, sums[j]));
            if (is_likely && is_own && probability > 0)
                add_leader(&leaders[k], &capacities[k], heights[k], j);
        }
    for (size_t k = 0; k < count; k++)
        score_leaders(heights[k], A->rows, &leaders[k]);
    free(sums);
    free(capacities);
    free(heights);
    return leaders;
}

// Rounding must not keep a word from the exact comparison.
static const double LENIENCY = 1 - 1e-9;

// The best words of a topic so far. It holds twice the words wanted, and is pruned when full:
// after that, few words pass the bar.
typedef struct {
    RankedWord *kept;
    size_t count, most;
    const Names *words;
} Shortlist;

static int best_first(const void *left, const void *right, void *words) {
    const RankedWord *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return strcmp(names_text(words, a->word), names_text(words, b->word));
}

static void prune(Shortlist *list) {
    qsort_r(list->kept, list->count, sizeof *list->kept, best_first, (void *)list->words);
    list->count = smaller(list->count, list->most);
}

// The matrix is read once, row by row, and a logarithm is taken only for a word that passes a bar.
static void rank_by_size(const Topics *topics, size_t first, size_t count, const double *overall,
                         double lambda, Shortlist *lists) {
    double *bars = allocate(count, sizeof *bars);
    for (uint32_t j = 0; j < topics->words.count; j++) {
        const double *row = matrix_row(&topics->probabilities, j) + first;
        double penalty = overall ? (1 - lambda) * log(overall[j]) : 0,
               factor = overall ? exp(-penalty) : 1;
        for (size_t k = 0; k < count; k++) {
            if (row[k] * factor < bars[k] || row[k] <= 0)
                continue;
            Shortlist *list = &lists[k];
            list->kept[list->count++] = (RankedWord){j, overall ? log(row[k]) - penalty : row[k]};
            if (list->count < 2 * list->most)
                continue;
            prune(list);
            double last = list->kept[list->most - 1].score;
            bars[k] = overall ? exp(last) * LENIENCY : last;
        }
    }
    free(bars);
}

// A wider search follows for a topic whose best words are not sure to beat those left out.
static void rank_by_frex(const Topics *topics, size_t first, size_t count, double share,
                         Shortlist *lists) {
    FrexLeaders *leaders = frex_leaders(&topics->probabilities, first, count, share);
    for (size_t k = 0; k < count; k++) {
        Shortlist *list = &lists[k];
        list->count = 0;
        for (size_t i = 0; i < leaders[k].count; i++) {
            list->kept[list->count++] = (RankedWord){leaders[k].words[i], leaders[k].scores[i]};
            if (list->count == 2 * list->most)
                prune(list);
        }
        prune(list);
        if (share < 1 &&
            (list->count < list->most || list->kept[list->most - 1].score <= leaders[k].bound))
            rank_by_frex(topics, first + k, 1, 3 * share, list);
        free(leaders[k].words);
        free(leaders[k].scores);
    }
    free(leaders);
}

#define FIRST_FREX_SHARE 0.05

static WordLists rank_topics(const Topics *topics, size_t first, size_t count, int ranking,
                             double lambda, size_t most) {
    most = larger(smaller(most, topics->words.count), 1);
    WordLists ranked = {allocate(count * 2 * most, sizeof(RankedWord)),
                        allocate(count, sizeof(size_t)), 2 * most};
    Shortlist *lists = allocate(count, sizeof *lists);
    for (size_t k = 0; k < count; k++)
        lists[k] = (Shortlist){word_list(&ranked, k), 0, most, &topics->words};
    double *overall = ranking == BY_RELEVANCE ? mixed_frequencies(topics) : NULL;
    if (ranking == BY_FREX)
        rank_by_frex(topics, first, count, FIRST_FREX_SHARE, lists);
    else
        rank_by_size(topics, first, count, overall, lambda, lists);
    for (size_t k = 0; k < count; k++) {
        prune(&lists[k]);
        ranked.counts[k] = lists[k].count;
    }
    free(overall);
    free(lists);
    return ranked;
}

WordLists top_words_of_all(const Topics *topics, int ranking, double lambda, size_t most) {
    return rank_topics(topics, 0, topics->probabilities.columns, ranking, lambda, most);
}

void word_lists_free(WordLists *lists) {
    free(lists->words);
    free(lists->counts);
}

size_t top_words(const Topics *topics, size_t topic, int ranking, double lambda, RankedWord *best,
                 size_t most) {
    WordLists lists = rank_topics(topics, topic, 1, ranking, lambda, most);
    size_t count = smaller(*lists.counts, most);
    memcpy(best, lists.words, count * sizeof *best);
    word_lists_free(&lists);
    return count;
}

void put_word_list(Output *output, const Topics *topics, const RankedWord *words, size_t count) {
    Buffer *buffer = output_buffer(output);
    for (size_t i = 0; i < count; i++) {
        const char *word = names_text(&topics->words, words[i].word);
        if (i || starts_formula(word)) // a space in front keeps the cell text in a spreadsheet
            buffer_add_byte(buffer, ' ');
        add_visible(buffer, word);
    }
    buffer_add_byte(buffer, '\t');
}

enum { DIGITS = 6 };

static void write_line(Output *output, const Topics *topics, size_t k, const RankedWord *best,
                       size_t count) {
    Buffer *buffer = output_buffer(output);
    if (topics->shares)
        buffer_format(buffer, "topic%zu\t%.4f\t", k + 1, topics->shares[k]);
    else
        buffer_format(buffer, "topic%zu\tNA\t", k + 1);
    put_word_list(output, topics, best, count);
    table_end_row(output);
}

static void write_rows(Output *output, const Topics *topics, size_t k, const RankedWord *best,
                       size_t count) {
    for (size_t i = 0; i < count; i++) {
        buffer_format(output_buffer(output), "topic%zu\t%zu\t", k + 1, i + 1);
        table_put_visible(output, names_text(&topics->words, best[i].word));
        table_put_real(output, matrix_row(&topics->probabilities, best[i].word)[k], DIGITS);
        table_put_real(output, best[i].score, DIGITS);
        table_end_row(output);
    }
}

void write_top_words(Output *output, const Topics *topics, int ranking, double lambda, size_t most,
                     bool row_a_word) {
    WordLists lists = top_words_of_all(topics, ranking, lambda, most);
    table_put_header(output,
                     row_a_word ? "topic\trank\tword\tprobability\tscore" : "topic\tshare\twords",
                     "", 0);
    for (size_t k = 0; k < topics->probabilities.columns; k++)
        (row_a_word ? write_rows : write_line)(output, topics, k, word_list(&lists, k),
                                               lists.counts[k]);
    word_lists_free(&lists);
}
