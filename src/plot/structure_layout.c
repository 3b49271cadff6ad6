#include "plot/structure_layout.h"

#include <math.h>

#include "numeric/random.h"
#include "numeric/vector.h"

enum { MOST_LEVELS = 40, OTHER_LEVELS = MOST_LEVELS, NO_LEVEL, GROUPS, NUMBER_BUDGET = 60000 };

static void make_room(BarGroup *group, size_t K, size_t room) {
    group->room = room;
    group->sums = allocate(K, sizeof *group->sums);
    group->weights = allocate(room * K, sizeof *group->weights);
    group->names = allocate(room, sizeof *group->names);
}

Structure structure_new(size_t K, size_t bars) {
    Structure structure = {K, .groups = allocate(1, sizeof(BarGroup)), .count = 1};
    make_room(structure.groups, K, smaller(bars, NUMBER_BUDGET / K));
    return structure;
}

// Reservoir sampling: the n-th document takes the place of an earlier one with chance room / n.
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
           place = seen < group->room ? seen : random_bits(0, seen) % (seen + 1);
    if (place >= group->room)
        return;
    vector_copy(group->weights + place * K, weights, K);
    group->names[place].size = 0;
    buffer_add_text(&group->names[place], name);
}

void structure_add(Structure *structure, const char *name, const double *weights) {
    add_to(structure, structure->groups, name, weights);
}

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
    double *sizes = allocate(count, sizeof *sizes);
    for (size_t i = 0; i < by->documents; i++)
        if (by->codes[i] != NO_NAME)
            sizes[by->codes[i]]++;
    uint32_t *order = order_by_falling(sizes, count);
    for (size_t rank = MOST_LEVELS; rank < count; rank++)
        group_of[order[rank]] = OTHER_LEVELS;
    for (uint32_t l = 0, next = 0; l < count; l++)
        if (group_of[l] != OTHER_LEVELS)
            buffer_add_text(&groups[group_of[l] = next++].label, names_text(&by->texts, l));
    free(order);
    free(sizes);
}

Structure structure_by(WeightSpool *weights, const Variable *by, size_t bars) {
    Structure structure = {weights->K, .groups = allocate(GROUPS, sizeof(BarGroup)),
                           .count = GROUPS};
    uint32_t *group_of = allocate(by->texts.count, sizeof *group_of);
    if (is_quantity(by))
        join_neighbours(&by->texts, structure.groups, group_of);
    else
        keep_commonest(by, structure.groups, group_of);
    buffer_add_text(&structure.groups[OTHER_LEVELS].label, "(other labels)");
    buffer_add_text(&structure.groups[NO_LEVEL].label, "(no label)");
    size_t sizes[GROUPS] = {0};
    for (size_t i = 0; i < by->documents; i++)
        sizes[by->codes[i] == NO_NAME ? NO_LEVEL : group_of[by->codes[i]]]++;
    bars = smaller(bars, NUMBER_BUDGET / weights->K);
    for (size_t g = 0; g < GROUPS; g++)
        make_room(
            &structure.groups[g], weights->K,
            smaller(sizes[g], larger(bars / GROUPS, sizes[g] * bars / larger(by->documents, 1))));
    for (size_t i = 0; i < by->documents; i++)
        add_to(&structure,
               &structure.groups[by->codes[i] == NO_NAME ? NO_LEVEL : group_of[by->codes[i]]],
               names_text(&weights->documents, i), weight_spool_row(weights, i));
    free(group_of);
    return structure;
}

void structure_free(Structure *structure) {
    for (size_t g = 0; g < structure->count; g++) {
        BarGroup *group = &structure->groups[g];
        for (size_t i = 0; i < group->room; i++)
            buffer_free(&group->names[i]);
        buffer_free(&group->label);
        free(group->names);
        free(group->weights);
        free(group->sums);
    }
    free(structure->groups);
}
