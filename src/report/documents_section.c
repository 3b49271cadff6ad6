// The documents on the page: the bars of the structure plot, and each topic's typical ones.
#include <math.h>

#include "numeric/matrix.h"
#include "report/json.h"
#include "report/sections.h"

enum {
    BAR_NAME_BYTES = 60,
    TYPICAL_NAME_BYTES = 100,
    TEXT_BYTES = 400,
    WORDS = 8,
    WORD_BYTES = 40
};

// The bars go from left to right, and their weights are in thousandths.
static void add_group(Buffer *json, BarGroup *group, size_t place, size_t K) {
    double mean[MOST_TOPICS];
    vector_copy(mean, group->sums, K);
    vector_normalise(mean, K);
    json_open(json, NULL, '{');
    json_text(json, "label", buffer_text(&group->label), NAME_BYTES);
    json_count(json, "size", group->size);
    json_count(json, "place", place);
    json_reals(json, "mean", mean, K);
    json_open(json, "bars", '[');
    uint32_t *order = bar_order(group, K);
    for (size_t i = 0; i < bars_in(group); i++) {
        json_open(json, NULL, '[');
        json_text(json, NULL, buffer_text(&group->names[order[i]]), BAR_NAME_BYTES);
        for (size_t k = 0; k < K; k++)
            json_count(json, NULL, (size_t)lround(1000 * group->weights[order[i] * K + k]));
        json_close(json, ']');
    }
    free(order);
    json_close(json, ']');
    json_close(json, '}');
}

// The data has the groups in the order of the documents, and the page draws each in its `place`.
static uint32_t *order_of_appearance(const Structure *structure) {
    double *keys = allocate(structure->group_count, sizeof *keys);
    for (size_t g = 0; g < structure->group_count; g++)
        keys[g] = -(double)structure->groups[g].first;
    uint32_t *order = order_by_falling(keys, structure->group_count);
    free(keys);
    return order;
}

void add_structure(Buffer *json, const Structure *structure) {
    json_open(json, "weights", '{');
    json_count(json, "documents", structure->documents);
    json_count(json, "empty", structure->without_weights);
    json_open(json, "groups", '[');
    uint32_t *order = order_of_appearance(structure);
    for (size_t i = 0; i < structure->group_count; i++)
        if (structure->groups[order[i]].size)
            add_group(json, &structure->groups[order[i]], order[i], structure->K);
    free(order);
    json_close(json, ']');
    json_close(json, '}');
}

static void add_document(Buffer *json, TypicalDocument *document, const DocumentSummary *summary,
                         const Topics *topics, size_t k) {
    json_open(json, NULL, '{');
    json_text(json, "name", buffer_text(&document->name), TYPICAL_NAME_BYTES);
    json_real(json, "weight", document->weight);
    if (document->text.size) {
        json_text(json, "text", buffer_text(&document->text), TEXT_BYTES);
    } else if (summary->counts) {
        uint32_t best[WORDS];
        const Names *words = &summary->counts->words;
        json_open(json, "words", '[');
        for (size_t i = 0,
                    count = words_explained_by_topic(document, words, topics, k, best, WORDS);
             i < count; i++)
            json_text(json, NULL, names_text(words, best[i]), WORD_BYTES);
        json_close(json, ']');
    }
    json_close(json, '}');
}

void add_typical_documents(Buffer *json, const DocumentSummary *summary, const Topics *topics) {
    json_open(json, "typical", '[');
    for (size_t k = 0; k < summary->K; k++) {
        json_open(json, NULL, '[');
        for (size_t i = 0; i < summary->typical.lists[k].count; i++)
            add_document(json, &summary->typical.lists[k].documents[i], summary, topics, k);
        json_close(json, ']');
    }
    json_close(json, ']');
}
