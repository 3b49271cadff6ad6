#include "evaluate/study.h"

#include <math.h>

#include "base/error.h"

// As in R, factor(batch) takes a column of numbers as groups.
static Variable read_adjusted(const DocumentTable *metadata, const char *column,
                              const Names *documents) {
    static const char OPENING[] = "factor(";
    size_t length = strlen(column), skipped = strlen(OPENING);
    if (strncmp(column, OPENING, skipped) == 0 && column[length - 1] == ')') {
        char *inner = copy_text(column + skipped);
        inner[length - skipped - 1] = '\0';
        Variable variable = variable_read(metadata, inner, documents);
        variable.scale = SCALE_NONE;
        free(inner);
        return variable;
    }
    Variable variable = variable_read(metadata, column, documents);
    size_t numbers = 0;
    for (size_t i = 0; i < variable.texts.count; i++)
        numbers += isnan(variable.values[i]) ? 0 : 1;
    // Ages among which one is ">89" must not become sixty groups.
    if (numbers > 10 && 2 * numbers > variable.texts.count)
        require_quantity(&variable, "--adjust takes groups as factor(COLUMN); without that it");
    return variable;
}

static void add_reason(Buffer *reasons, size_t count, const char *what, const char *whose) {
    if (count)
        buffer_format(reasons, "%s%zu with no %s%.60s", reasons->size ? ", " : "; left out ", count,
                      what, whose);
}

// Returns how many documents were still kept that the variable has no value for.
static size_t drop_missing(const Variable *variable, bool *is_kept) {
    size_t dropped = 0;
    for (size_t i = 0; i < variable->documents; i++)
        if (is_kept[i] && variable->codes[i] == NO_NAME) {
            is_kept[i] = false;
            dropped++;
        }
    return dropped;
}

static bool *find_matched(const WeightSpool *weights, const DocumentTable *metadata,
                          Buffer *reasons) {
    size_t count = weights->documents.count, without_weights = 0, without_row = 0;
    bool *is_kept = allocate(count, sizeof *is_kept);
    for (size_t row = 0; row < metadata->table.rows; row++)
        if (metadata->documents[row] != NO_NAME)
            is_kept[metadata->documents[row]] = true;
    for (size_t i = 0; i < count; i++) {
        without_row += !is_kept[i];
        without_weights += is_kept[i] && weights->is_missing[i];
        is_kept[i] &= !weights->is_missing[i];
    }
    add_reason(reasons, without_row, "row in the metadata", "");
    add_reason(reasons, without_weights, "weights (NA)", "");
    return is_kept;
}

static Variable *variable_at(Study *study, size_t i) {
    if (i <= study->adjusted_count)
        return i ? &study->adjusted[i - 1] : &study->by;
    return i == study->adjusted_count + 1 && study->cluster.codes ? &study->cluster : NULL;
}

static void keep_complete(Study *study, const WeightSpool *weights, const DocumentTable *metadata) {
    Buffer reasons = {0};
    bool *is_kept = find_matched(weights, metadata, &reasons);
    Variable *variable;
    for (size_t v = 0; (variable = variable_at(study, v)); v++)
        add_reason(&reasons, drop_missing(variable, is_kept), "value of ", variable->name);
    for (size_t i = 0; i < weights->documents.count; i++)
        study->documents += is_kept[i];
    if (!study->documents)
        fail("no document is left%s", buffer_text(&reasons));
    note("%zu of %zu documents%s", study->documents, weights->documents.count,
         buffer_text(&reasons));
    for (size_t v = 0; (variable = variable_at(study, v)); v++) {
        for (size_t i = 0; i < variable->documents; i++)
            if (!is_kept[i])
                variable->codes[i] = NO_NAME;
        variable_sort(variable);
    }
    free(is_kept);
    buffer_free(&reasons);
}

Study study_read(const WeightSpool *weights, const EffectQuestion *question) {
    const Names *documents = &weights->documents;
    DocumentTable metadata = document_table_read(question->meta, documents, question->by);
    Study study = {variable_read(&metadata, question->by, documents),
                   allocate(question->adjust.count, sizeof(Variable)),
                   .adjusted_count = question->adjust.count};
    for (size_t i = 0; i < study.adjusted_count; i++)
        study.adjusted[i] = read_adjusted(&metadata, question->adjust.items[i], documents);
    if (question->cluster) {
        study.cluster = variable_read(&metadata, question->cluster, documents);
        study.cluster.scale = SCALE_NONE; // Subjects 1.1 and 1.10 are two.
    }
    keep_complete(&study, weights, &metadata);
    document_table_free(&metadata);
    if (question->trend)
        require_quantity(&study.by, "--trend");
    else if (question->step || !question->versus)
        variable_gather(&study.by, question->step);
    return study;
}

void study_free(Study *study) {
    for (size_t i = 0; i < study->adjusted_count; i++)
        variable_free(&study->adjusted[i]);
    free(study->adjusted);
    variable_free(&study->by);
    variable_free(&study->cluster);
}
