// The topics on the page: their shares, their lists of words, and their flow from fit to fit.
#include <math.h>
#include <stdio.h>

#include "analyse/markers/top_words.h"
#include "numeric/matrix.h"
#include "plot/layout/flow.h"
#include "plot/layout/scales.h"
#include "report/json.h"
#include "report/sections.h"

// A topic has a list for each ranking, and one of markers. To keep the page small, all lists
// together have a budget of words and one of bytes.
enum { MOST_WORDS = 12, LEAST_WORDS = 3, WORD_BUDGET = 6400, TEXT_BUDGET = 800000 };
enum { LISTS = RANKINGS + 1 };

static size_t words_shown(const Topics *topics) {
    return larger(LEAST_WORDS,
                  smaller(MOST_WORDS, WORD_BUDGET / LISTS / topics->probabilities.columns));
}

// Opens an array with the word, and its probability in the topic and in the corpus.
static void open_word(Buffer *json, const Topics *topics, size_t k, uint32_t word) {
    size_t K = topics->probabilities.columns;
    const double *row = matrix_row(&topics->probabilities, word);
    double overall = topics->shares ? vector_dot(row, topics->shares, K) : 0;
    json_open(json, NULL, '[');
    json_text(json, NULL, names_text(&topics->words, word),
              smaller(NAME_BYTES, TEXT_BUDGET / (K * LISTS * words_shown(topics))));
    json_real(json, NULL, row[k]);
    json_real(json, NULL, overall > 0 ? overall : vector_sum(row, K) / (double)K);
}

static void add_palette(Buffer *json) {
    json_open(json, "palette", '[');
    for (size_t i = 0; i < PALETTE_SIZE; i++) {
        char colour[16];
        snprintf(colour, sizeof colour, "#%06x", palette_colour(i));
        json_text(json, NULL, colour, NAME_BYTES);
    }
    json_close(json, ']');
}

// A topic has a name or a number. The page takes one that has neither by its place.
static void add_name(Buffer *json, const Topics *topics, size_t k) {
    const char *name = names_text(&topics->names, k);
    uint64_t number;
    if (!is_topic_label(name, &number))
        json_text(json, "name", name, NAME_BYTES);
    else if (number != k + 1)
        json_count(json, "number", number);
}

void add_topics(Buffer *json, const Topics *topics) {
    add_palette(json);
    json_count(json, "wordCount", topics->words.count);
    json_open(json, "topics", '[');
    for (size_t k = 0; k < topics->probabilities.columns; k++) {
        json_open(json, NULL, '{');
        add_name(json, topics, k);
        if (topics->shares)
            json_real(json, "share", topics->shares[k]);
        if (topics->stability && !isnan(topics->stability[k]))
            json_real(json, "stability", topics->stability[k]);
        json_close(json, '}');
    }
    json_close(json, ']');
}

void add_ranking(Buffer *json, const Topics *topics, int ranking) {
    static const char *const KEYS[RANKINGS] = {"probability", "relevance", "frex"};
    WordLists lists = top_words_of_all(topics, ranking, USUAL_LAMBDA, words_shown(topics));
    json_open(json, KEYS[ranking], '[');
    for (size_t k = 0; k < topics->probabilities.columns; k++) {
        json_open(json, NULL, '[');
        for (size_t i = 0; i < lists.counts[k]; i++) {
            open_word(json, topics, k, word_list(&lists, k)[i].word);
            json_close(json, ']');
        }
        json_close(json, ']');
    }
    json_close(json, ']');
    word_lists_free(&lists);
}

// A marker has its log fold change and its z too.
void add_markers(Buffer *json, DocumentSummary *summary, const Topics *topics) {
    Markers markers = markers_of_sample(&summary->marker_sample, &summary->counts->words, topics,
                                        words_shown(topics));
    if (markers.words.count) {
        json_count(json, "markerDocuments", markers.documents);
        json_open(json, "markers", '[');
        for (size_t k = 0; k < markers.K; k++) {
            json_open(json, NULL, '[');
            for (size_t i = 0; i < markers.counts[k]; i++) {
                const Marker *marker = &markers.markers[k * markers.most + i];
                open_word(json, topics, k,
                          names_find_from(&topics->words, &markers.words, marker->word));
                json_real(json, NULL, marker->lfc);
                json_real(json, NULL, marker->z);
                json_count(json, NULL, markers.word_documents[marker->word]);
                json_close(json, ']');
            }
            json_close(json, ']');
        }
        json_close(json, ']');
    }
    markers_free(&markers);
}

enum { FLOW_WORDS = 3, FLOW_WORD_BYTES = 40 };

static void add_flow_topic(Buffer *json, const Fit *fit, const WordLists *lists, size_t k,
                           const AlignedTopic *topic) {
    json_open(json, NULL, '{');
    add_name(json, &fit->topics, k);
    json_real(json, "mass", fit->masses[k]);
    json_count(json, "path", topic->path);
    json_real(json, "coherence", topic->coherence);
    json_real(json, "refinement", topic->refinement);
    json_open(json, "words", '[');
    for (size_t i = 0; i < lists->counts[k]; i++)
        json_text(json, NULL, names_text(&fit->topics.words, word_list(lists, k)[i].word),
                  FLOW_WORD_BYTES);
    json_close(json, ']');
    json_close(json, '}');
}

// A ribbon's ends count from the tops of its bars, since the page spaces the bars for its labels.
static void add_flow_layout(Buffer *json, const FlowColumn *column, const FlowColumn *before) {
    json_open(json, "order", '[');
    for (size_t i = 0; i < column->K; i++)
        json_count(json, NULL, column->order[i]);
    json_close(json, ']');
    json_open(json, "ribbons", '[');
    for (size_t i = 0; before && i < column->ribbon_count; i++) {
        const Ribbon *ribbon = &column->ribbons[i];
        double numbers[] = {ribbon->from, ribbon->to, ribbon->width,
                            ribbon->start - before->tops[ribbon->from],
                            ribbon->end - column->tops[ribbon->to]};
        json_reals(json, NULL, numbers, COUNT_OF(numbers));
    }
    json_close(json, ']');
}

static void add_flow_topics(Buffer *json, const Fit *fit, const AlignedTopic *aligned) {
    WordLists lists = top_words_of_all(&fit->topics, BY_RELEVANCE, USUAL_LAMBDA, FLOW_WORDS);
    json_open(json, "topics", '[');
    for (size_t k = 0; k < fit->K; k++)
        add_flow_topic(json, fit, &lists, k, &aligned[k]);
    json_close(json, ']');
    word_lists_free(&lists);
}

// Documents' weights say which topics split, but they also join every topic a little to every
// other; transport gives the cleaner picture.
void add_flow(Buffer *json, Fit first, const TextList *folders) {
    Fit *fits = allocate(folders->count, sizeof *fits);
    fits[0] = first;
    for (size_t i = 1; i < folders->count; i++)
        fits[i] = fit_read(folders->items[i], NULL);
    Alignment alignment = align_fits(fits, folders->count, ALIGN_TRANSPORT, USUAL_EPSILON);
    FlowColumn previous = {0};
    json_open(json, "flow", '[');
    for (size_t m = 0; m < alignment.count; m++) {
        const FlowColumn *before = m ? &previous : NULL;
        const Matrix *weights = m ? &edges_between(&alignment, m - 1, m)->weight : NULL;
        FlowColumn column = flow_column_new(fits[m].masses, fits[m].K, before, weights);
        json_open(json, NULL, '{');
        add_flow_topics(json, &fits[m], alignment.topics[m]);
        add_flow_layout(json, &column, before);
        json_close(json, '}');
        flow_column_free(&previous);
        previous = column;
    }
    json_close(json, ']');
    flow_column_free(&previous);
    alignment_free(&alignment);
}
