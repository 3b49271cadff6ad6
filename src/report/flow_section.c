#include "analyse/markers/top_words.h"
#include "analyse/measures/alignment.h"
#include "report/sections.h"

// An edge thinner than this would not show, and so no pair of fits has more than 500.
static const double LEAST_WEIGHT = 0.002;
enum { WORDS = 3, WORD_BYTES = 40 };

static void add_topic(Buffer *json, const Fit *fit, const WordLists *lists, size_t k,
                      const AlignedTopic *topic) {
    json_open(json, NULL, '{');
    json_real(json, "mass", fit->masses[k]);
    json_count(json, "path", topic->path);
    json_real(json, "coherence", topic->coherence);
    json_real(json, "refinement", topic->refinement);
    json_open(json, "words", '[');
    for (size_t i = 0; i < lists->counts[k]; i++)
        json_text(json, NULL, names_text(&fit->topics.words, word_list(lists, k)[i].word),
                  WORD_BYTES);
    json_close(json, ']');
    json_close(json, '}');
}

static void add_edges(Buffer *json, const Matrix *weight) {
    json_open(json, "edges", '[');
    for (size_t k = 0; k < weight->rows; k++)
        for (size_t l = 0; l < weight->columns; l++)
            if (matrix_row(weight, k)[l] >= LEAST_WEIGHT)
                json_reals(json, NULL, (double[]){(double)k, (double)l, matrix_row(weight, k)[l]},
                           3);
    json_close(json, ']');
}

// Documents' weights say which topics split, but they also join every topic a little to every
// other; transport gives the cleaner picture.
void add_flow(Buffer *json, Fit first, const TextList *folders) {
    Fit *fits = allocate(folders->count, sizeof *fits);
    fits[0] = first;
    for (size_t i = 1; i < folders->count; i++)
        fits[i] = fit_read(folders->items[i], NULL);
    Alignment alignment = align_fits(fits, folders->count, ALIGN_TRANSPORT, USUAL_EPSILON);
    json_open(json, "flow", '[');
    for (size_t m = 0; m < alignment.count; m++) {
        json_open(json, NULL, '{');
        json_open(json, "topics", '[');
        WordLists lists = top_words_of_all(&fits[m].topics, BY_RELEVANCE, USUAL_LAMBDA, WORDS);
        for (size_t k = 0; k < fits[m].K; k++)
            add_topic(json, &fits[m], &lists, k, &alignment.topics[m][k]);
        word_lists_free(&lists);
        json_close(json, ']');
        if (m + 1 < alignment.count)
            add_edges(json, &edges_between(&alignment, m, m + 1)->weight);
        json_close(json, '}');
    }
    json_close(json, ']');
    alignment_free(&alignment);
}
