#include "analyse/markers/top_words.h"
#include "numeric/vector.h"
#include "report/sections.h"

// Words in each list of each topic, and in all; and how long each may be when they are many. The
// lists are the rankings and the markers.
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

void add_shares(Buffer *json, const Topics *topics) {
    json_count(json, "wordCount", topics->words.count);
    json_open(json, "topics", '[');
    for (size_t k = 0; k < topics->probabilities.columns; k++) {
        json_open(json, NULL, '{');
        if (topics->shares)
            json_real(json, "share", topics->shares[k]);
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
void add_markers(Buffer *json, Survey *survey, const Topics *topics) {
    Markers markers =
        markers_of_sample(&survey->sample, &survey->counts->words, topics, words_shown(topics));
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
                json_close(json, ']');
            }
            json_close(json, ']');
        }
        json_close(json, ']');
    }
    markers_free(&markers);
}
