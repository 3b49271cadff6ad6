#include "analyse/measures/coherence.h"

#include <math.h>

#include "analyse/markers/top_words.h"
#include "base/error.h"
#include "estimate/weights/weights.h"

static const double SMOOTHING = 1e-12;

typedef struct {
    RankedWord *words;
    size_t count;
    Matrix together; // documents with both, in the lower triangle and on the diagonal
} TopicPairs;

// `last_seen` has, for each word, the number of the last document that held it.
static void count_pairs(TopicPairs *topic, const uint64_t *last_seen, uint64_t document) {
    for (size_t a = 0; a < topic->count; a++)
        for (size_t b = 0; b <= a && last_seen[topic->words[a].word] == document; b++)
            matrix_row(&topic->together, a)[b] += last_seen[topic->words[b].word] == document;
}

static void score_topic(const TopicPairs *topic, double documents, double epsilon, double *npmi,
                        double *umass) {
    double pairs = (double)(topic->count * (topic->count - 1)) / 2;
    for (size_t a = 0; a < topic->count; a++)
        for (size_t b = 0; b < a; b++) {
            double both = matrix_row(&topic->together, a)[b],
                   lower = matrix_row(&topic->together, a)[a],
                   higher = matrix_row(&topic->together, b)[b];
            double joint = both / documents + SMOOTHING;
            if (lower == 0 || higher == 0)
                *npmi -= 1; // a word that the corpus lacks
            else if (both == documents)
                *npmi += 1;
            else
                *npmi += log(joint /
                             ((lower / documents + SMOOTHING) * (higher / documents + SMOOTHING))) /
                         -log(joint);
            *umass += log((both + epsilon) / (higher > 0 ? higher : documents));
        }
    *npmi = pairs > 0 ? *npmi / pairs : NAN;
    *umass = pairs > 0 ? *umass / pairs : NAN;
}

Matrix topic_coherence(const Topics *topics, CountsReader *reader, size_t words, double epsilon) {
    size_t K = topics->probabilities.columns;
    TopicPairs *pairs = allocate(K, sizeof *pairs);
    for (size_t k = 0; k < K; k++) {
        pairs[k] =
            (TopicPairs){allocate(words, sizeof(RankedWord)), .together = matrix_new(words, words)};
        pairs[k].count = top_words(topics, k, BY_PROBABILITY, 1, pairs[k].words, words);
    }
    uint64_t *last_seen = allocate(topics->words.count, sizeof *last_seen), cells = 0;
    KnownWords known = {.topics = topics};
    Documents block = {0};
    while (counts_read(reader, &block)) {
        keep_known_words(&known, &reader->words, &block);
        cells += block.cells;
        for (Document document = {0}; documents_next(&block, &document);) {
            for (size_t i = 0; i < document.size; i++)
                last_seen[document.words[i]] = document.number;
            for (size_t k = 0; k < K; k++)
                count_pairs(&pairs[k], last_seen, document.number);
        }
    }
    if (!cells)
        fail("the topics and the counts have no word in common");
    Matrix scores = matrix_new(COHERENCE_MEASURES, K);
    for (size_t k = 0; k < K; k++) {
        score_topic(&pairs[k], (double)reader->documents, epsilon, &matrix_row(&scores, NPMI)[k],
                    &matrix_row(&scores, UMASS)[k]);
        free(pairs[k].words);
        matrix_free(&pairs[k].together);
    }
    documents_free(&block);
    free(known.rows);
    free(last_seen);
    free(pairs);
    return scores;
}

double mean_coherence(const Matrix *scores, size_t measure) {
    const double *row = matrix_row(scores, measure);
    double sum = 0, count = 0;
    for (size_t k = 0; k < scores->columns; k++)
        if (!isnan(row[k])) {
            sum += row[k];
            count++;
        }
    return count > 0 ? sum / count : NAN;
}
