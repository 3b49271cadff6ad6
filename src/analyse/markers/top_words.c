#include "analyse/markers/top_words.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "base/escape.h"
#include "base/memory.h"
#include "estimate/weights/weights.h"
#include "format/stability.h"
#include "numeric/matrix.h"
#include "table/table_writer.h"

enum { DIGITS = 6 };

// A word has a high FREX only if both its ranks are high. So the whole vocabulary need not be
// ranked: the candidates are the words in the top share by both measures. The share starts at
// FIRST_FREX_SHARE, and grows for a topic whose best words are not sure to beat those left out.
static const double FIRST_FREX_SHARE = 0.05;
enum { PROBABILITY, EXCLUSIVITY, MEASURES };
enum { SAMPLE_SIZE = 1024 };

// The values of one measure that lie above a cutoff, and among them those of the candidates.
typedef struct {
    double cutoff, *values, *of_candidates;
    size_t count, capacity, candidate_capacity;
} UpperTail;

static double exclusivity(double probability, double sum) {
    return probability > 0 ? probability / sum : 0;
}

// An even sample of the words tells roughly where the top share begins.
static void set_cutoffs(const Matrix *A, const double *sums, size_t topic, double share,
                        UpperTail *tails) {
    double sample[MEASURES][SAMPLE_SIZE];
    size_t size = smaller(A->rows, SAMPLE_SIZE);
    for (size_t i = 0; i < size; i++) {
        size_t j = i * A->rows / size;
        sample[PROBABILITY][i] = matrix_row(A, j)[topic];
        sample[EXCLUSIVITY][i] = exclusivity(sample[PROBABILITY][i], sums[j]);
    }
    for (int m = 0; m < MEASURES; m++)
        tails[m].cutoff = share < 1 && size ? gsl_stats_select(sample[m], 1, size,
                                                               (size_t)((1 - share) * (double)size))
                                            : -1;
}

static size_t count_below(const double *sorted, size_t count, double value) {
    size_t low = 0;
    for (; count > 1; count -= count / 2)
        low += sorted[low + count / 2 - 1] < value ? count / 2 : 0;
    return low + (count && sorted[low] < value);
}

// Replaces each candidate's value by the share of all `total` words that do not exceed it.
static void to_scaled_ranks(UpperTail *tail, size_t candidates, size_t total) {
    double *sorted = allocate(candidates, sizeof *sorted);
    size_t *exceeding = allocate(candidates + 1, sizeof *exceeding);
    vector_copy(sorted, tail->of_candidates, candidates);
    gsl_sort(sorted, 1, candidates);
    for (size_t i = 0; i < tail->count; i++)
        exceeding[count_below(sorted, candidates, tail->values[i])]++;
    for (size_t i = candidates; i > 0; i--) // entry i comes to count those that exceed i or more
        exceeding[i - 1] += exceeding[i];
    for (size_t i = 0; i < candidates; i++)
        tail->of_candidates[i] =
            (double)(total -
                     exceeding[count_below(sorted, candidates, tail->of_candidates[i]) + 1]) /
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
    size_t count, capacity;
    double bound; // no other word scores more
} FrexCandidates;

static void score_candidates(UpperTail *tails, size_t total, FrexCandidates *candidates) {
    for (int m = 0; m < MEASURES; m++)
        to_scaled_ranks(&tails[m], candidates->count, total);
    candidates->scores = allocate(candidates->count, sizeof *candidates->scores);
    for (size_t i = 0; i < candidates->count; i++)
        candidates->scores[i] =
            harmonic_mean(tails[PROBABILITY].of_candidates[i], tails[EXCLUSIVITY].of_candidates[i]);
    size_t fewest = smaller(tails[PROBABILITY].count, tails[EXCLUSIVITY].count);
    candidates->bound =
        fewest < total ? harmonic_mean((double)(total - fewest) / (double)total, 1) : 0;
    for (int m = 0; m < MEASURES; m++) {
        free(tails[m].values);
        free(tails[m].of_candidates);
    }
}

static inline bool keep_if_high(UpperTail *tail, double value) {
    if (value <= tail->cutoff)
        return false;
    RESERVE(tail->values, tail->capacity, tail->count + 1);
    tail->values[tail->count++] = value;
    return true;
}

static void add_candidate(FrexCandidates *candidates, UpperTail *tails, uint32_t word) {
    RESERVE(candidates->words, candidates->capacity, candidates->count + 1);
    for (UpperTail *tail = tails; tail < tails + MEASURES; tail++) {
        RESERVE(tail->of_candidates, tail->candidate_capacity, candidates->count + 1);
        tail->of_candidates[candidates->count] = tail->values[tail->count - 1];
    }
    candidates->words[candidates->count++] = word;
}

// For `count` topics, from column `first` of `A` on. A `share` of 1 or more scores every word. The
// caller frees the result, and each one's `words` and `scores`.
static FrexCandidates *frex_candidates(const Matrix *A, size_t first, size_t count, double share) {
    FrexCandidates *candidates = allocate(count, sizeof *candidates);
    UpperTail(*tails)[MEASURES] = allocate(count, sizeof *tails);

    double *sums = allocate(A->rows, sizeof *sums);
    for (size_t j = 0; j < A->rows; j++)
        sums[j] = vector_sum(matrix_row(A, j), A->columns);
    for (size_t k = 0; k < count; k++)
        set_cutoffs(A, sums, first + k, share, tails[k]);
    for (uint32_t j = 0; j < A->rows; j++)
        for (size_t k = 0; k < count; k++) {
            double probability = matrix_row(A, j)[first + k];
            bool is_probable = keep_if_high(&tails[k][PROBABILITY], probability),
                 is_exclusive =
                     keep_if_high(&tails[k][EXCLUSIVITY], exclusivity(probability, sums[j]));
            if (is_probable && is_exclusive && probability > 0)
                add_candidate(&candidates[k], tails[k], j);
        }
    for (size_t k = 0; k < count; k++)
        score_candidates(tails[k], A->rows, &candidates[k]);
    free(sums);

    free(tails);
    return candidates;
}

// Rounding must not keep a word from the exact comparison.
static const double ROUNDING_MARGIN = 1 - 1e-9;

// The best words of a topic so far. It holds twice the words wanted, and is pruned when full:
// after that, few words pass the cutoff.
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

// `overall` has the words' frequencies, or is NULL to rank by probability alone. The matrix is read
// once, row by row, and a logarithm is taken only for a word that passes its topic's cutoff.
static void rank_by_relevance(const Topics *topics, size_t first, size_t count,
                              const double *overall, double lambda, Shortlist *lists) {
    double *cutoffs = allocate(count, sizeof *cutoffs);
    for (uint32_t j = 0; j < topics->words.count; j++) {
        const double *row = matrix_row(&topics->probabilities, j) + first;
        double penalty = overall ? (1 - lambda) * log(overall[j]) : 0,
               factor = overall ? exp(-penalty) : 1;
        for (size_t k = 0; k < count; k++) {
            if (row[k] * factor < cutoffs[k] || row[k] <= 0)
                continue;
            Shortlist *list = &lists[k];
            list->kept[list->count++] = (RankedWord){j, overall ? log(row[k]) - penalty : row[k]};
            if (list->count < 2 * list->most)
                continue;
            prune(list);
            double last = list->kept[list->most - 1].score;
            cutoffs[k] = overall ? exp(last) * ROUNDING_MARGIN : last;
        }
    }
    free(cutoffs);
}

static void rank_by_frex(const Topics *topics, size_t first, size_t count, double share,
                         Shortlist *lists) {
    FrexCandidates *candidates = frex_candidates(&topics->probabilities, first, count, share);
    for (size_t k = 0; k < count; k++) {
        Shortlist *list = &lists[k];
        list->count = 0;
        for (size_t i = 0; i < candidates[k].count; i++) {
            list->kept[list->count++] =
                (RankedWord){candidates[k].words[i], candidates[k].scores[i]};
            if (list->count == 2 * list->most)
                prune(list);
        }
        prune(list);
        if (share < 1 &&
            (list->count < list->most || list->kept[list->most - 1].score <= candidates[k].bound))
            rank_by_frex(topics, first + k, 1, 3 * share, list);
        free(candidates[k].words);
        free(candidates[k].scores);
    }
    free(candidates);
}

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
        rank_by_relevance(topics, first, count, overall, lambda, lists);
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

static void end_row(Output *output, const Topics *topics, size_t k) {
    if (topics->stability)
        put_stability(output, topics->stability[k]);
    table_end_row(output);
}

static void write_line(Output *output, const Topics *topics, size_t k, const RankedWord *best,
                       size_t count) {
    Buffer *buffer = output_buffer(output);
    table_put_name(output, names_text(&topics->names, k));
    if (topics->shares)
        buffer_format(buffer, "%.4f\t", topics->shares[k]);
    else
        buffer_add_text(buffer, "NA\t");
    put_word_list(output, topics, best, count);
    end_row(output, topics, k);
}

static void write_rows(Output *output, const Topics *topics, size_t k, const RankedWord *best,
                       size_t count) {
    for (size_t i = 0; i < count; i++) {
        table_put_name(output, names_text(&topics->names, k));
        table_put_count(output, i + 1);
        table_put_visible(output, names_text(&topics->words, best[i].word));
        table_put_real(output, matrix_row(&topics->probabilities, best[i].word)[k], DIGITS);
        table_put_real(output, best[i].score, DIGITS);
        end_row(output, topics, k);
    }
}

void write_top_words(Output *output, const Topics *topics, int ranking, double lambda, size_t most,
                     bool row_a_word) {
    WordLists lists = top_words_of_all(topics, ranking, lambda, most);
    buffer_format(output_buffer(output), "%s%s\n",
                  row_a_word ? "topic\trank\tword\tprobability\tscore" : "topic\tshare\twords",
                  topics->stability ? "\tstability" : "");
    for (size_t k = 0; k < topics->probabilities.columns; k++)
        (row_a_word ? write_rows : write_line)(output, topics, k, word_list(&lists, k),
                                               lists.counts[k]);
    word_lists_free(&lists);
}
