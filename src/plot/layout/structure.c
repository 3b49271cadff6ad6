#include "plot/layout/structure.h"

#include <math.h>

#include "numeric/matrix.h"
#include "numeric/random.h"

// Two more groups follow those of the levels: one for the rarer levels, and one for no level.
enum { MOST_LEVELS = 40, OTHER_LEVELS = MOST_LEVELS, NO_LEVEL, GROUPS };

// Fewer bars are drawn at a large K, so that they have about this many weights in all.
enum { MOST_WEIGHTS = 60000 };

static void allocate_bars(BarGroup *group, size_t K, size_t most_bars) {
    group->most_bars = most_bars;
    group->sums = allocate(K, sizeof *group->sums);
    group->weights = allocate(most_bars * K, sizeof *group->weights);
    group->names = allocate(most_bars, sizeof *group->names);
}

Structure structure_new(size_t K, size_t bars) {
    Structure structure = {K, .groups = allocate(1, sizeof(BarGroup)), .group_count = 1};
    allocate_bars(structure.groups, K, smaller(bars, MOST_WEIGHTS / K));
    return structure;
}

// Reservoir sampling: the n-th document replaces an earlier one with chance most_bars / n.
static void add_to(Structure *structure, BarGroup *group, const char *name, const double *weights) {
    size_t K = structure->K;
    structure->documents++;
    if (isnan(*weights)) {
        structure->without_weights++;
        return;
    }
    group->first = group->size ? group->first : structure->documents - 1;
    vector_add_scaled(group->sums, 1, weights, K);
    size_t seen = group->size++,
           place = seen < group->most_bars ? seen : random_bits(0, seen) % (seen + 1);
    if (place >= group->most_bars)
        return;
    vector_copy(group->weights + place * K, weights, K);
    group->names[place].size = 0;
    buffer_add_text(&group->names[place], name);
}

void structure_add(Structure *structure, const char *name, const double *weights) {
    add_to(structure, structure->groups, name, weights);
}

double *level_sizes(const Variable *by) {
    double *sizes = allocate(by->texts.count, sizeof *sizes);
    for (size_t i = 0; i < by->documents; i++)
        if (by->codes[i] != NO_NAME)
            sizes[by->codes[i]]++;
    return sizes;
}

// This and the next fill `group_of` for each level, and label the groups.
static void join_neighbours(const Names *levels, BarGroup *groups, uint32_t *group_of) {
    size_t width = (levels->count + MOST_LEVELS - 1) / MOST_LEVELS;
    for (size_t l = 0; l < levels->count; l++) {
        group_of[l] = (uint32_t)(l / width);
        if (l % width == 0 || l % width == width - 1 || l + 1 == levels->count)
            buffer_format(&groups[l / width].label, "%s%s", l % width ? " to " : "",
                          names_text(levels, l));
    }
}

static void keep_commonest(const Variable *by, BarGroup *groups, uint32_t *group_of) {
    size_t count = by->texts.count;
    double *sizes = level_sizes(by);
    uint32_t *order = order_by_falling(sizes, count);
    for (size_t rank = MOST_LEVELS; rank < count; rank++)
        group_of[order[rank]] = OTHER_LEVELS;
    for (uint32_t l = 0, next = 0; l < count; l++) {
        if (group_of[l] == OTHER_LEVELS)
            continue;
        group_of[l] = next++;
        buffer_add_text(&groups[group_of[l]].label, names_text(&by->texts, l));
    }
    free(order);
    free(sizes);
}

static uint32_t document_group(const Variable *by, const uint32_t *group_of, size_t document) {
    return by->codes[document] == NO_NAME ? NO_LEVEL : group_of[by->codes[document]];
}

Structure structure_by(WeightSpool *weights, const Variable *by, size_t bars) {
    Structure structure = {weights->K, .groups = allocate(GROUPS, sizeof(BarGroup)),
                           .group_count = GROUPS};
    uint32_t *group_of = allocate(by->texts.count, sizeof *group_of);
    if (is_quantity(by))
        join_neighbours(&by->texts, structure.groups, group_of);
    else
        keep_commonest(by, structure.groups, group_of);
    buffer_add_text(&structure.groups[OTHER_LEVELS].label, "(other labels)");
    buffer_add_text(&structure.groups[NO_LEVEL].label, "(no label)");
    size_t sizes[GROUPS] = {0};
    for (size_t i = 0; i < by->documents; i++)
        sizes[document_group(by, group_of, i)]++;
    bars = smaller(bars, MOST_WEIGHTS / weights->K);
    for (size_t g = 0; g < GROUPS; g++) {
        size_t share = larger(bars / GROUPS, sizes[g] * bars / larger(by->documents, 1));
        allocate_bars(&structure.groups[g], weights->K, smaller(sizes[g], share));
    }
    for (size_t i = 0; i < by->documents; i++)
        add_to(&structure, &structure.groups[document_group(by, group_of, i)],
               names_text(&weights->documents, i), weight_spool_row(weights, i));
    free(group_of);
    return structure;
}

void structure_free(Structure *structure) {
    for (size_t g = 0; g < structure->group_count; g++) {
        BarGroup *group = &structure->groups[g];
        for (size_t i = 0; i < group->most_bars; i++)
            buffer_free(&group->names[i]);
        buffer_free(&group->label);
        free(group->names);
        free(group->weights);
        free(group->sums);
    }
    free(structure->groups);
}

// A weight is at most 1, so the place of the main topic counts before it.
uint32_t *bar_order(const BarGroup *group, size_t K) {
    uint32_t *topics = order_by_falling(group->sums, K);
    double places[MOST_TOPICS] = {0}, *keys = allocate(bars_in(group), sizeof *keys);
    for (size_t i = 0; i < K; i++)
        places[topics[i]] = (double)i;
    for (size_t i = 0; i < bars_in(group); i++) {
        size_t main = vector_argmax(group->weights + i * K, K);
        keys[i] = group->weights[i * K + main] - 2 * places[main];
    }
    uint32_t *order = order_by_falling(keys, bars_in(group));
    free(topics);
    free(keys);
    return order;
}
