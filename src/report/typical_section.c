#include <math.h>

#include "numeric/vector.h"
#include "report/sections.h"
#include "stream/counts_reader.h"
#include "stream/weights.h"

// A document of this many distinct words counts for half: a very short one is pure by chance.
enum {
    HALF_SIZE = 10,
    MOST_DOCUMENTS = 3,
    MANY_TOPICS = 200,
    WORDS = 8,
    WORD_BYTES = 40,
    NAME_SHOWN = 100
};

typedef struct {
    double score;
    Buffer json;
} Candidate;

typedef struct {
    const Topics *topics;
    size_t shown;
    Candidate *candidates; // `shown` for each topic, the best first
} Shortlist;

// The document's words that owe the most tokens to the topic.
static void add_words(Buffer *json, const Topics *topics, size_t k, const Document *document,
                      const Names *words) {
    double *owed = allocate(document->size, sizeof *owed);
    for (size_t i = 0; i < document->size; i++) {
        uint32_t known = names_find_from(&topics->words, words, document->words[i]);
        const double *row = known == NO_NAME ? NULL : matrix_row(&topics->probabilities, known);
        if (row && row[k] > 0)
            owed[i] = (double)document->counts[i] * row[k] /
                      vector_sum(row, topics->probabilities.columns);
    }
    uint32_t *order = order_by_falling(owed, document->size);
    json_open(json, "words", '[');
    for (size_t i = 0; i < smaller(WORDS, document->size); i++)
        json_text(json, NULL, names_text(words, document->words[order[i]]), WORD_BYTES);
    json_close(json, ']');
    free(order);
    free(owed);
}

// `document` is NULL where there are no counts.
static void consider(Shortlist *list, const char *name, const double *weights,
                     const Document *document, const Names *words) {
    if (isnan(*weights))
        return;
    size_t k = vector_argmax(weights, list->topics->probabilities.columns), at = list->shown - 1;
    double score =
        weights[k] * (document ? (double)document->size / (double)(document->size + HALF_SIZE) : 1);
    Candidate *best = list->candidates + k * list->shown, entry = {score, best[at].json};
    if (score <= best[at].score)
        return;
    entry.json.size = 0;
    json_text(&entry.json, "name", name, NAME_SHOWN);
    json_real(&entry.json, "weight", weights[k]);
    if (document)
        add_words(&entry.json, list->topics, k, document, words);
    for (; at > 0 && best[at - 1].score < score; at--)
        best[at] = best[at - 1];
    best[at] = entry;
}

// tts-infer keeps the counts' order. Where a name differs, the document goes without its words.
static void consider_with_counts(Shortlist *list, TableReader *table, const char *counts) {
    CountsReader *reader = counts_open(&counts, 1);
    Documents block = {0};
    char spare[NUMBER_ROOM];
    double row[MOST_TOPICS];
    while (counts_read(reader, &block))
        for (Document document = {0};
             documents_next(&block, &document) && weights_next(table, row);) {
            const char *name = table_name(table, 0).text;
            consider(list, name, row,
                     strcmp(name, document_name(&document, spare)) == 0 ? &document : NULL,
                     &reader->words);
        }
    documents_free(&block);
    counts_close(reader);
}

void add_typical_documents(Buffer *json, const char *weights, const char *counts,
                           const Topics *topics) {
    size_t K = topics->probabilities.columns, shown = K > MANY_TOPICS ? 1 : MOST_DOCUMENTS;
    Shortlist list = {topics, shown, allocate(K * shown, sizeof(Candidate))};
    TableReader *table = weights_open(weights);
    if (counts)
        consider_with_counts(&list, table, counts);
    for (double row[MOST_TOPICS]; weights_next(table, row);)
        consider(&list, table_name(table, 0).text, row, NULL, NULL);
    table_close(table);
    json_open(json, "typical", '[');
    for (size_t k = 0; k < K; k++) {
        json_open(json, NULL, '[');
        for (Candidate *candidate = list.candidates + k * shown;
             candidate < list.candidates + (k + 1) * shown && candidate->score > 0; candidate++) {
            json_open(json, NULL, '{');
            buffer_add(json, candidate->json.bytes, candidate->json.size);
            json_close(json, '}');
            buffer_free(&candidate->json);
        }
        json_close(json, ']');
    }
    json_close(json, ']');
    free(list.candidates);
}
