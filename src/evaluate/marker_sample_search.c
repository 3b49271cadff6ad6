// Picks the words that could lead a topic, and measures them as tts-markers does.
#include "evaluate/marker_sample.h"

#include <math.h>

#include "evaluate/fold_change.h"
#include "numeric/vector.h"

// A word with fewer tokens than LEAST_TOKENS in its topic is looked at only in a tiny corpus.
enum { CANDIDATES_A_MARKER = 2, PLAIN_STEPS = 2, CYCLES = 3 };
static const double NORMAL_QUANTILE = 1.959964, LEAST_CHANGE = 1e-9, LEAST_TOKENS = 3,
                    TINY_TOPIC = 1000;

// The lower end of the interval that the word's fold change would have, if the topic's own
// probabilities were its rates and each token's topic were known. It is -HUGE_VAL for a rare word.
static double promise_of(const MarkerSample *sample, const double *row, double tokens,
                         uint32_t *topic) {
    size_t first = vector_argmax(row, sample->K), second = first == 0;
    const double *exposure = sample->exposure;
    double total = vector_dot(row, exposure, sample->K);
    *topic = (uint32_t)first;
    if (total <= 0 || (row[first] * exposure[first] < LEAST_TOKENS && exposure[first] > TINY_TOPIC))
        return -HUGE_VAL;
    double prior = RATE_PRIOR * tokens / total, rival = 0;
    for (size_t k = 0; k < sample->K; k++) {
        double rate = (row[k] * exposure[k] + RATE_PRIOR) / (exposure[k] + prior);
        second = k != first && rate > rival ? k : second;
        rival = k != first && rate > rival ? rate : rival;
    }
    double own = row[first] * exposure[first] + RATE_PRIOR;
    return log(own / (exposure[first] + prior) / rival) -
           NORMAL_QUANTILE * sqrt(1 / own + 1 / (rival * (exposure[second] + prior)));
}

// Adds each topic's `most` best words to `chosen`. Returns the number there of each of the counts'
// words, or NO_NAME.
static uint32_t *choose_candidates(const MarkerSample *sample, const Names *words,
                                   const Topics *topics, size_t most, Names *chosen) {
    size_t count = 0, total = topics->words.count, *taken = allocate(sample->K, sizeof *taken);
    double tokens = vector_sum(sample->exposure, sample->K),
           *promises = allocate(total, sizeof *promises);
    uint32_t *rows = allocate(total, sizeof *rows), *homes = allocate(total, sizeof *homes),
             *numbers = allocate(words->count, sizeof *numbers);
    for (uint32_t j = 0; j < total; j++) {
        promises[count] =
            promise_of(sample, matrix_row(&topics->probabilities, j), tokens, &homes[count]);
        rows[count] = j;
        count += isfinite(promises[count]) ? 1 : 0;
    }
    memset(numbers, 0xff, words->count * sizeof *numbers); // NO_NAME
    uint32_t *order = order_by_falling(promises, count);
    for (size_t i = 0; i < count; i++) {
        uint32_t word = taken[homes[order[i]]]++ < most
                            ? names_find_from(words, &topics->words, rows[order[i]])
                            : NO_NAME;
        if (word != NO_NAME)
            numbers[word] = names_add_from(chosen, words, word);
    }
    void *const arrays[] = {taken, promises, rows, homes, order};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    return numbers;
}

// Passes on the documents that have a candidate, with the cells of the candidates alone.
static void add_block(WeightedCounts *corpus, const uint32_t *numbers, Documents *block,
                      const Documents *mixtures, Documents *room) {
    documents_renumber(block, numbers);
    documents_clear(&room[0]);
    documents_clear(&room[1]);
    for (Document cells = {0}, mixture = {0};
         documents_next(block, &cells) && documents_next(mixtures, &mixture);) {
        if (!cells.size || !mixture.size)
            continue;
        for (size_t i = 0; i < cells.size; i++)
            corpus->totals[cells.words[i]] += (double)cells.counts[i];
        documents_add(&room[0], &cells);
        documents_add(&room[1], &mixture);
    }
    for (size_t i = 0; i < 2 && room[0].count; i++)
        document_spool_add(&corpus->spool, &room[i]);
}

static WeightedCounts narrow_down(MarkerSample *sample, const Names *words, const Topics *topics,
                                  size_t most) {
    WeightedCounts corpus = {sample->K, .exposure = allocate(sample->K, sizeof(double))};
    vector_copy(corpus.exposure, sample->exposure, sample->K);
    uint32_t *numbers = choose_candidates(sample, words, topics, most, &corpus.words);
    corpus.totals = allocate(corpus.words.count, sizeof *corpus.totals);
    Documents room[4] = {0};
    for (size_t position = 0; marker_sample_next(sample, &position, &room[2]) &&
                              marker_sample_next(sample, &position, &room[3]);)
        add_block(&corpus, numbers, &room[2], &room[3], room);
    for (size_t i = 0; i < COUNT_OF(room); i++)
        documents_free(&room[i]);
    free(numbers);
    return corpus;
}

static void measure(Markers *markers, WeightedCounts *corpus, const Topics *topics) {
    size_t count = corpus->words.count;
    Matrix rates = starting_rates(corpus, topics);
    FoldChange *changes = allocate(count, sizeof *changes);
    double *bounds = allocate(count, sizeof *bounds);
    bool *occurs = allocate(count, sizeof *occurs);
    for (size_t j = 0; j < count; j++)
        occurs[j] = corpus->totals[j] > 0;
    for (size_t step = 0; step <= PLAIN_STEPS; step++)
        improve_rates(corpus, occurs, step < PLAIN_STEPS ? 0 : CYCLES, &rates);
    measure_changes(corpus, &rates, occurs, changes);
    for (size_t j = 0; j < count; j++)
        bounds[j] = changes[j].change - NORMAL_QUANTILE * changes[j].error;
    uint32_t *order = names_ranked(&corpus->words, bounds);
    for (size_t i = 0; i < count; i++) {
        const FoldChange *fold = &changes[order[i]];
        size_t *listed = &markers->counts[fold->topic];
        if (fold->change > LEAST_CHANGE && *listed < markers->most)
            markers->markers[fold->topic * markers->most + (*listed)++] =
                (Marker){names_add_from(&markers->words, &corpus->words, order[i]),
                         fold->change / M_LN2, fold->change / fold->error};
    }
    matrix_free(&rates);
    void *const arrays[] = {changes, bounds, occurs, order};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}

Markers markers_of_sample(MarkerSample *sample, const Names *words, const Topics *topics,
                          size_t most) {
    size_t K = sample->K;
    Markers markers = {K, most, .markers = allocate(K * most, sizeof(Marker)),
                       .counts = allocate(K, sizeof(size_t)), .documents = sample->documents};
    if (K == 1 || !sample->documents)
        return markers;
    WeightedCounts corpus = narrow_down(sample, words, topics, CANDIDATES_A_MARKER * most);
    markers.vocabulary = corpus.words.count;
    measure(&markers, &corpus, topics);
    weighted_counts_free(&corpus);
    return markers;
}
