#include "estimate/weights/known_words.h"
#include "evaluate/top_words.h"
#include "report/sections.h"

// Words in each ranking of each topic, and in all; and how long each may be when they are many.
enum { MOST_WORDS = 12, LEAST_WORDS = 3, WORD_BUDGET = 5000, TEXT_BUDGET = 800000 };

// Each word comes with its probability in the topic and in the corpus.
void add_topics(Buffer *json, const Topics *topics) {
    static const char *const rankings[RANKINGS] = {"probability", "relevance", "frex"};
    size_t K = topics->probabilities.columns,
           shown = larger(LEAST_WORDS, smaller(MOST_WORDS, WORD_BUDGET / RANKINGS / K));
    double *overall = mixed_frequencies(topics);
    json_count(json, "wordCount", topics->words.count);
    json_open(json, "topics", '[');
    for (size_t k = 0; k < K; k++) {
        json_open(json, NULL, '{');
        if (topics->shares)
            json_real(json, "share", topics->shares[k]);
        for (int ranking = 0; ranking < RANKINGS; ranking++) {
            RankedWord best[MOST_WORDS];
            json_open(json, rankings[ranking], '[');
            for (size_t i = 0, count = top_words(topics, k, ranking, USUAL_LAMBDA, best, shown);
                 i < count; i++) {
                json_open(json, NULL, '[');
                json_text(json, NULL, names_text(&topics->words, best[i].word),
                          smaller(NAME_BYTES, TEXT_BUDGET / (K * RANKINGS * shown)));
                json_real(json, NULL, matrix_row(&topics->probabilities, best[i].word)[k]);
                json_real(json, NULL, overall[best[i].word]);
                json_close(json, ']');
            }
            json_close(json, ']');
        }
        json_close(json, '}');
    }
    json_close(json, ']');
    free(overall);
}
