#include "analyse/markers/markers.h"

#include <inttypes.h>
#include <math.h>

#include "analyse/markers/weighted_counts.h"
#include "analyse/markers/word_rates.h"
#include "format/kind.h"
#include "numeric/random.h"
#include "numeric/vector.h"
#include "table/table_writer.h"

// A few passes over all words find those that could lead a topic. Only these are fitted to the end
// and have their errors measured.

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

enum { SAMPLE_CELLS = 4 << 20, MOST_HELD_BYTES = 16 << 20 };

MarkerSample marker_sample_new(size_t K, uint64_t memory) {
    return (MarkerSample){K, smaller(memory, MOST_HELD_BYTES), .wants_block = true,
                          .exposure = allocate(K, sizeof(double))};
}

void marker_sample_free(MarkerSample *sample) {
    for (size_t i = 0; i < sample->held_count; i++)
        buffer_free(&sample->held[i]);
    documents_free(&sample->mixtures);
    document_spool_free(&sample->spool);
    free(sample->held);
    free(sample->exposure);
}

void marker_sample_add(MarkerSample *sample, const Document *document, const double *weights) {
    if (!sample->wants_block)
        return;
    uint32_t topics[MOST_TOPICS];
    uint64_t parts[MOST_TOPICS];
    Document mixture = as_mixture(weights, weights && document->size ? sample->K : 0,
                                  document->length, sample->exposure, topics, parts);
    sample->documents += mixture.size > 0;
    documents_add(&sample->mixtures, &mixture);
}

static void keep_block(MarkerSample *sample, const Documents *block) {
    if (!sample->memory) {
        document_spool_add(&sample->spool, block);
        return;
    }
    Buffer packed = {0};
    documents_pack(block, &packed);
    packed.bytes = reallocate(packed.bytes, packed.capacity = packed.size + 1, 1);
    sample->memory -= smaller(packed.size, sample->memory);
    RESERVE(sample->held, sample->held_capacity, sample->held_count + 1);
    sample->held[sample->held_count++] = packed;
}

// The blocks that were kept, in their order, each followed by its mixtures. `position` starts at 0.
static bool marker_sample_next(MarkerSample *sample, size_t *position, Documents *block) {
    if (*position == sample->held_count)
        return document_spool_next(&sample->spool, block);
    const Buffer *packed = &sample->held[(*position)++];
    return documents_unpack(block, packed->bytes, packed->size);
}

void marker_sample_end_block(MarkerSample *sample, Documents *block) {
    sample->cells_seen += block->cells;
    if (sample->wants_block && block->count) {
        block->names.size = block->excerpts.size = 0;
        keep_block(sample, block);
        keep_block(sample, &sample->mixtures);
        documents_clear(&sample->mixtures);
    }
    sample->wants_block =
        random_fraction(0, sample->blocks_seen++) * (double)sample->cells_seen <= SAMPLE_CELLS;
}

// Picks the words that could lead a topic, and measures them as tts-markers does.

// A word with fewer tokens than LEAST_TOKENS in its topic is looked at only in a tiny corpus.
enum { SAMPLED_CANDIDATES = 2, PLAIN_STEPS = 2 };
static const double LEAST_TOKENS = 3, TINY_TOPIC = 1000;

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
    WeightedCounts corpus = narrow_down(sample, words, topics, SAMPLED_CANDIDATES * most);
    markers.vocabulary = corpus.words.count;
    measure(&markers, &corpus, topics);
    weighted_counts_free(&corpus);
    return markers;
}
