#include "evaluate/top_words.h"

#include <math.h>

#include "estimate/weights/known_words.h"
#include "evaluate/frex.h"
#include "stream/escape.h"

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
