#include <math.h>

#include "base/error.h"
#include "numeric/random.h"
#include "numeric/vector.h"
#include "report/sections.h"
#include "stream/weights.h"
#include "text/labels.h"

// Bars and their numbers in all. Labels past the commonest go into one group, and none into
// another.
enum { MOST_BARS = 2400, NUMBER_BUDGET = 60000, MOST_LABELS = 40, NAME_SHOWN = 60 };
enum { OTHER_LABELS = MOST_LABELS, NO_LABEL, GROUPS };

typedef struct {
    uint32_t label;
    size_t size, room, seen, taken; // documents: in all, to draw, met so far, and drawn
    double *sums;
    Buffer bars;
} Group;

typedef struct {
    Labels labels; // empty if there are none
    uint32_t *group_of_label;
    Group groups[GROUPS];
    size_t documents, without_weights;
} Grouping;

static void open_groups(Grouping *grouping) {
    const Labels *labels = &grouping->labels;
    double *sizes = allocate(labels->labels.count, sizeof *sizes);
    for (size_t i = 0; i < labels->entry_count; i++)
        sizes[labels->entries[i].label]++;
    uint32_t *order = order_by_falling(sizes, labels->labels.count);
    grouping->group_of_label = allocate(labels->labels.count, sizeof *order);
    for (uint32_t rank = 0; rank < labels->labels.count; rank++) {
        grouping->group_of_label[order[rank]] = rank < MOST_LABELS ? rank : OTHER_LABELS;
        if (rank < MOST_LABELS)
            grouping->groups[rank].label = order[rank];
    }
    free(order);
    free(sizes);
}

typedef void RowVisitor(Group *group, const char *name, const double *weights, size_t K);

static void visit_rows(Grouping *grouping, const char *path, size_t K, RowVisitor *visit) {
    TableReader *table = weights_open(path);
    if (table->columns - 1 != K)
        fail("%s has %zu topics, but the run has %zu", path, table->columns - 1, K);
    grouping->documents = grouping->without_weights = 0;
    for (double row[MOST_TOPICS]; weights_next(table, row); grouping->documents++) {
        const char *name = table_name(table, 0).text;
        const LabelEntry *entry = labels_at(&grouping->labels, grouping->documents);
        if (isnan(*row))
            grouping->without_weights++;
        else
            visit(&grouping->groups[entry ? grouping->group_of_label[entry->label] : NO_LABEL],
                  name, row, K);
    }
    table_close(table);
}

static void add_up(Group *group, const char *name, const double *weights, size_t K) {
    (void)name;
    if (!group->size++)
        group->sums = allocate(K, sizeof *group->sums);
    vector_add_scaled(group->sums, 1, weights, K);
}

// Selection sampling (Knuth's algorithm S). Weights are in thousandths.
static void draw_sample(Group *group, const char *name, const double *weights, size_t K) {
    bool chosen = random_fraction(0, group->seen) * (double)(group->size - group->seen) <
                  (double)(group->room - group->taken);
    group->seen++;
    if (!chosen)
        return;
    group->taken++;
    json_open(&group->bars, NULL, '[');
    json_text(&group->bars, NULL, name, NAME_SHOWN);
    for (size_t k = 0; k < K; k++)
        json_count(&group->bars, NULL, (size_t)lround(1000 * weights[k]));
    json_close(&group->bars, ']');
}

static void add_group(Buffer *json, const Grouping *grouping, size_t number, size_t K) {
    const Group *group = &grouping->groups[number];
    const char *unlabelled = grouping->labels.count ? "(no label)" : "";
    json_open(json, NULL, '{');
    json_text(json, "label",
              number == NO_LABEL       ? unlabelled
              : number == OTHER_LABELS ? "(other labels)"
                                       : names_text(&grouping->labels.labels, group->label),
              NAME_BYTES);
    json_count(json, "size", group->size);
    vector_normalise(group->sums, K);
    json_reals(json, "mean", group->sums, K);
    json_open(json, "bars", '[');
    buffer_add(json, group->bars.bytes, group->bars.size);
    json_close(json, ']');
    json_close(json, '}');
}

static Labels read_labels(const char *weights, const char *path, const char *by) {
    TableReader *table = weights_open(weights);
    Names documents = {0};
    DistinctNames distinct = {.names = &documents};
    while (table_next(table))
        add_distinct(&distinct, table_name(table, 0));
    distinct_names_finish(&distinct, weights);
    table_close(table);
    if (!documents.count)
        fail("%s: the weights have no documents", weights);
    Labels labels = labels_for(path, by, &documents);
    names_free(&documents);
    return labels;
}

void add_weights(Buffer *json, const char *weights, const char *labels, const char *by, size_t K) {
    Grouping grouping = {0};
    if (labels)
        grouping.labels = read_labels(weights, labels, by);
    open_groups(&grouping);
    visit_rows(&grouping, weights, K, add_up);
    size_t drawn = grouping.documents - grouping.without_weights,
           bars = smaller(MOST_BARS, NUMBER_BUDGET / K);
    if (labels && grouping.groups[NO_LABEL].size == drawn)
        fail("%s names none of the documents of %s", labels, weights);
    for (Group *group = grouping.groups; group < grouping.groups + GROUPS; group++)
        group->room =
            smaller(group->size, larger(bars / GROUPS, group->size * bars / larger(drawn, 1)));
    visit_rows(&grouping, weights, K, draw_sample);

    json_open(json, "weights", '{');
    json_count(json, "documents", grouping.documents);
    json_count(json, "empty", grouping.without_weights);
    json_open(json, "groups", '[');
    for (size_t number = 0; number < GROUPS; number++) {
        if (grouping.groups[number].size)
            add_group(json, &grouping, number, K);
        free(grouping.groups[number].sums);
        buffer_free(&grouping.groups[number].bars);
    }
    json_close(json, ']');
    json_close(json, '}');
    labels_free(&grouping.labels);
    free(grouping.group_of_label);
}
