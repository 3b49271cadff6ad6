#include "evaluate/top_words.h"

#include <math.h>

#include "estimate/weights/known_words.h"
#include "numeric/vector.h"
#include "stream/escape.h"

// Replaces each value by the share of all values that do not exceed it.
static void to_scaled_ranks(double *values, size_t count) {
    uint32_t *order = order_by_falling(values, count);
    double tied = NAN, rank = 1;
    for (size_t i = 0; i < count; i++) {
        if (values[order[i]] != tied)
            rank = (double)(count - i) / (double)count;
        tied = values[order[i]];
        values[order[i]] = rank;
    }
    free(order);
}

static void to_frex(const Matrix *A, double *scores) {
    double *exclusivity = allocate(A->rows, sizeof *exclusivity);
    for (size_t j = 0; j < A->rows; j++)
        if (scores[j] > 0)
            exclusivity[j] = scores[j] / vector_sum(matrix_row(A, j), A->columns);
    to_scaled_ranks(scores, A->rows);
    to_scaled_ranks(exclusivity, A->rows);
    for (size_t j = 0; j < A->rows; j++)
        scores[j] = 2 / (1 / scores[j] + 1 / exclusivity[j]);
    free(exclusivity);
}

static void to_relevance(const Topics *topics, double lambda, double *scores) {
    double *overall = mixed_frequencies(topics);
    for (size_t j = 0; j < topics->words.count; j++)
        if (scores[j] > 0)
            scores[j] = log(scores[j]) - (1 - lambda) * log(overall[j]);
    free(overall);
}

static int best_first(const void *left, const void *right, void *words) {
    const RankedWord *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return strcmp(names_text(words, a->word), names_text(words, b->word));
}

// Keeps twice the words wanted, and prunes when full: after that, few words pass the bar.
static size_t select_best(const Topics *topics, size_t topic, const double *scores,
                          RankedWord *best, size_t most) {
    RankedWord *kept = allocate(2 * most, sizeof *kept);
    size_t count = 0;
    double bar = -HUGE_VAL;
    for (uint32_t j = 0; j < topics->words.count; j++) {
        if (scores[j] >= bar && matrix_row(&topics->probabilities, j)[topic] > 0)
            kept[count++] = (RankedWord){j, scores[j]};
        if (count < 2 * most && j + 1 < topics->words.count)
            continue;
        qsort_r(kept, count, sizeof *kept, best_first, (void *)&topics->words);
        count = smaller(count, most);
        bar = kept[most - 1].score;
    }
    memcpy(best, kept, count * sizeof *best);
    free(kept);
    return count;
}

size_t top_words(const Topics *topics, size_t topic, int ranking, double lambda, RankedWord *best,
                 size_t most) {
    const Matrix *A = &topics->probabilities;
    double *scores = allocate(A->rows, sizeof *scores);
    for (size_t j = 0; j < A->rows; j++)
        scores[j] = matrix_row(A, j)[topic];
    if (ranking == BY_RELEVANCE)
        to_relevance(topics, lambda, scores);
    if (ranking == BY_FREX)
        to_frex(A, scores);
    size_t count = select_best(topics, topic, scores, best, smaller(most, A->rows));
    free(scores);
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
