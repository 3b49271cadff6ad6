#include "numeric/vector.h"

#include "base/memory.h"

typedef struct {
    double value;
    uint32_t position;
} Entry;

static int greatest_first(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    if (a->value != b->value)
        return a->value > b->value ? -1 : 1;
    return a->position < b->position ? -1 : 1;
}

uint32_t *order_by_falling(const double *values, size_t size) {
    Entry *entries = allocate(size, sizeof *entries);
    for (size_t i = 0; i < size; i++)
        entries[i] = (Entry){values[i], (uint32_t)i};
    qsort(entries, size, sizeof *entries, greatest_first);
    uint32_t *order = allocate(size, sizeof *order);
    for (size_t i = 0; i < size; i++)
        order[i] = entries[i].position;
    free(entries);
    return order;
}
