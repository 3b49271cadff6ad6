#include "analyse/markers/markers.h"

#include <math.h>

#include "analyse/markers/change_errors.h"
#include "numeric/matrix.h"
#include "numeric/random.h"
#include "table/table_writer.h"

enum { PLAIN_STEPS = 2, SQUAREM_CYCLES = 3, DIGITS = 5 };

// Only some candidates for each topic are fitted to the end and have their errors measured.
enum { CANDIDATES_A_MARKER = 3, SPARE_CANDIDATES = 40, SAMPLE_CANDIDATES_A_MARKER = 2 };

enum { SAMPLE_CELLS = 4 << 20, MOST_HELD_BYTES = 16 << 20 };

// In a sample, a word with fewer tokens than LEAST_TOKENS in its topic is no candidate, unless the
// topic has at most TINY_TOPIC tokens in all.
static const double LEAST_TOKENS = 3, TINY_TOPIC = 1000;

static const double NORMAL_QUANTILE = 1.959964, LEAST_CHANGE = 1e-9;

static Markers markers_new(size_t K, size_t most, uint64_t documents) {
    return (Markers){K, most, .markers = allocate(K, most * sizeof(Marker)),
                     .counts = allocate(K, sizeof(size_t)), .documents = documents};
}

void markers_free(Markers *markers) {
    names_free(&markers->words);
    free(markers->word_documents);
    free(markers->markers);
    free(markers->counts);
}

static double lower_end(FoldChange fold) {
    return fold.change - NORMAL_QUANTILE * fold.error;
}

// Guesses the error across documents from one that takes tokens to be independent. The word counts
// as spread evenly over so many documents, and with one alone the error is as large as the change.
static FoldChange allow_for_repeats(FoldChange fold, const WordUse *use) {
    double documents = use->tokens * use->tokens / use->squares, alone = fold.change / documents;
    fold.error =
        sqrt(fold.error * fold.error + fmax(1 / documents - 1 / use->tokens, 0) + alone * alone);
    return fold;
}

// The words, by falling lower end of the interval. The caller frees the result.
static uint32_t *ranked_words(const Names *words, const FoldChange *changes,
                              const bool *is_wanted) {
    double *scores = allocate(words->count, sizeof *scores);
    for (size_t j = 0; j < words->count; j++)
        scores[j] = is_wanted[j] ? lower_end(changes[j]) : 0;
    uint32_t *order = names_ranked(words, scores);
    free(scores);
    return order;
}

// Leaves wanted only each topic's `most` best words, by the rates so far.
static void screen(const WeightedCounts *corpus, const Matrix *rates, size_t most,
                   FoldChange *changes, bool *is_wanted) {
    for (size_t j = 0; j < rates->rows; j++)
        if (is_wanted[j])
            changes[j] =
                allow_for_repeats(complete_data_change(corpus, rates, j), &corpus->uses[j]);
    uint32_t *order = ranked_words(&corpus->words, changes, is_wanted);
    size_t *taken = allocate(corpus->K, sizeof *taken);
    for (size_t i = 0; i < rates->rows; i++)
        if (is_wanted[order[i]])
            is_wanted[order[i]] = taken[changes[order[i]].topic]++ < most;
    free(taken);
    free(order);
}

static void add_marker(Markers *markers, const WeightedCounts *corpus, size_t word,
                       FoldChange fold) {
    uint32_t number = names_add_from(&markers->words, &corpus->words, word);
    markers->word_documents[number] = corpus->uses[word].documents;
    markers->markers[fold.topic * markers->most + markers->counts[fold.topic]++] =
        (Marker){number, (float)(fold.change / M_LN2), (float)(fold.change / fold.error)};
}

static void list_markers(Markers *markers, const WeightedCounts *corpus, const FoldChange *changes,
                         const bool *is_wanted) {
    const Names *words = &corpus->words;
    uint32_t *order = ranked_words(words, changes, is_wanted);
    for (size_t i = 0; i < words->count; i++) {
        FoldChange fold = changes[order[i]];
        if (is_wanted[order[i]] && fold.change > LEAST_CHANGE &&
            markers->counts[fold.topic] < markers->most)
            add_marker(markers, corpus, order[i], fold);
    }
    free(order);
}

static void list_every_word(Markers *markers, const WeightedCounts *corpus, const Matrix *rates,
                            const FoldChange *changes, const float *errors, const bool *is_wanted) {
    FoldChange *folds = allocate(rates->rows, sizeof *folds);
    for (uint32_t k = 0; k < corpus->K; k++) {
        for (size_t j = 0; j < rates->rows; j++) {
            const double *row = matrix_row(rates, j);
            if (is_wanted[j])
                folds[j] = k == changes[j].topic
                               ? changes[j]
                               : (FoldChange){k, log(row[k] / row[changes[j].topic]),
                                              errors[j * corpus->K + k]};
        }
        uint32_t *order = ranked_words(&corpus->words, folds, is_wanted);
        for (size_t i = 0; i < rates->rows; i++)
            if (is_wanted[order[i]])
                add_marker(markers, corpus, order[i], folds[order[i]]);
        free(order);
    }
    free(folds);
}

// A few steps of EM on all words of the corpus tell which could lead a topic. So many `candidates`
// of each topic go on, or ALL_WORDS.
static void search(Markers *markers, WeightedCounts *corpus, const Topics *topics,
                   size_t candidates, bool lists_all) {
    Matrix rates = starting_rates(corpus, topics);
    FoldChange *changes = allocate(rates.rows, sizeof *changes);
    bool *is_wanted = allocate(rates.rows, sizeof *is_wanted);
    for (size_t j = 0; j < rates.rows; j++)
        is_wanted[j] = corpus->uses[j].tokens > 0;
    for (size_t step = 0; step < PLAIN_STEPS; step++)
        improve_rates(corpus, is_wanted, 0, &rates);
    if (candidates != ALL_WORDS)
        screen(corpus, &rates, candidates, changes, is_wanted);
    improve_rates(corpus, is_wanted, SQUAREM_CYCLES, &rates);
    float *errors = lists_all ? allocate(rates.rows * corpus->K, sizeof *errors) : NULL;
    measure_changes(corpus, &rates, is_wanted, changes, errors);
    markers->word_documents = allocate(rates.rows, sizeof *markers->word_documents);
    if (lists_all)
        list_every_word(markers, corpus, &rates, changes, errors, is_wanted);
    else
        list_markers(markers, corpus, changes, is_wanted);
    free(errors);
    matrix_free(&rates);
    free(changes);
    free(is_wanted);
}

Markers markers_find(const Topics *topics, const char *weights, const char *counts, size_t most) {
    size_t K = topics->probabilities.columns;
    WeightedCounts corpus = weighted_counts_read(weights, counts, &topics->names);
    Markers markers = markers_new(K, smaller(most, corpus.words.count), corpus.documents);
    markers.vocabulary = corpus.words.count;
    size_t candidates =
        most == ALL_WORDS ? ALL_WORDS : CANDIDATES_A_MARKER * markers.most + SPARE_CANDIDATES;
    if (K > 1)
        search(&markers, &corpus, topics, candidates, most == ALL_WORDS);
    weighted_counts_free(&corpus);
    return markers;
}

void markers_write(const Markers *markers, const Names *topics, Output *output) {
    table_put_header(output, "topic\tword\tlfc\tz\tdocuments", "", 0);
    for (size_t k = 0; k < markers->K; k++)
        for (size_t i = 0; i < markers->counts[k]; i++) {
            const Marker *marker = &markers->markers[k * markers->most + i];
            table_put_name(output, names_text(topics, k));
            table_put_visible(output, names_text(&markers->words, marker->word));
            table_put_real(output, marker->lfc, DIGITS);
            table_put_real(output, marker->z, DIGITS);
            table_put_count(output, markers->word_documents[marker->word]);
            table_end_row(output);
        }
}

MarkerSample marker_sample_new(size_t K, uint64_t memory) {
    return (MarkerSample){weighted_counts_new(K, smaller(memory, MOST_HELD_BYTES)),
                          .keeps_block = true};
}

void marker_sample_free(MarkerSample *sample) {
    weighted_counts_free(&sample->kept);
}

void marker_sample_add(MarkerSample *sample, const Document *document, const double *weights) {
    if (sample->keeps_block)
        weighted_counts_add(&sample->kept, document, weights);
}

void marker_sample_end_block(MarkerSample *sample, const Documents *block) {
    if (sample->keeps_block)
        weighted_counts_end_block(&sample->kept, block);
    sample->cells_seen += block->cells;
    sample->keeps_block =
        random_fraction(0, sample->blocks_seen++) * (double)sample->cells_seen <= SAMPLE_CELLS;
}

// The fold change that a word would have if its `probabilities` in the topics were its rates, and
// each token's topic were known. Returns false if the word is too rare to be a candidate.
static bool predict_change(const WeightedCounts *corpus, const double *probabilities,
                           FoldChange *fold) {
    const double *exposure = corpus->exposure;
    size_t first = vector_argmax(probabilities, corpus->K), second = first == 0;
    double total = vector_dot(probabilities, exposure, corpus->K),
           in_first = probabilities[first] * exposure[first];
    if (total <= 0 || (in_first < LEAST_TOKENS && exposure[first] > TINY_TOPIC))
        return false;
    double prior = prior_exposure(corpus, total), second_rate = 0;
    for (size_t k = 0; k < corpus->K; k++) {
        double rate = (probabilities[k] * exposure[k] + RATE_PRIOR) / (exposure[k] + prior);
        if (k != first && rate > second_rate) {
            second = k;
            second_rate = rate;
        }
    }
    in_first += RATE_PRIOR;
    *fold = (FoldChange){(uint32_t)first, log(in_first / (exposure[first] + prior) / second_rate),
                         sqrt(1 / in_first + 1 / (second_rate * (exposure[second] + prior)))};
    return isfinite(lower_end(*fold));
}

// Each topic's `most` best words by their predicted changes, less any that the sample lacks.
static Names predict_candidates(const WeightedCounts *corpus, const Names *words,
                                const Topics *topics, size_t most) {
    size_t count = 0;
    double *scores = allocate(topics->words.count, sizeof *scores);
    struct {
        uint32_t row, topic;
    } *scored = allocate(topics->words.count, sizeof *scored);
    for (uint32_t j = 0; j < topics->words.count; j++) {
        FoldChange fold;
        if (!predict_change(corpus, matrix_row(&topics->probabilities, j), &fold))
            continue;
        uint32_t word = names_find_from(words, &topics->words, j);
        if (word >= corpus->use_capacity || !corpus->uses[word].documents)
            continue;
        scored[count].row = j;
        scored[count].topic = fold.topic;
        scores[count++] = lower_end(allow_for_repeats(fold, &corpus->uses[word]));
    }
    uint32_t *order = order_by_falling(scores, count);
    size_t *taken = allocate(corpus->K, sizeof *taken);
    Names candidates = {0};
    for (size_t i = 0; i < count; i++)
        if (taken[scored[order[i]].topic]++ < most)
            names_add_from(&candidates, &topics->words, scored[order[i]].row);
    free(scores);
    free(scored);
    free(order);
    free(taken);
    return candidates;
}

Markers markers_of_sample(MarkerSample *sample, const Names *words, const Topics *topics,
                          size_t most) {
    WeightedCounts *kept = &sample->kept;
    Markers markers = markers_new(kept->K, most, kept->documents);
    if (kept->K == 1 || !kept->documents)
        return markers;
    Names candidates = predict_candidates(kept, words, topics, SAMPLE_CANDIDATES_A_MARKER * most);
    WeightedCounts corpus = weighted_counts_select(kept, words, candidates);
    markers.vocabulary = corpus.words.count;
    search(&markers, &corpus, topics, ALL_WORDS, false);
    weighted_counts_free(&corpus);
    return markers;
}
