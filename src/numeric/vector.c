#include "numeric/vector.h"

#include "base/memory.h"

typedef struct {
    double value;
    uint32_t position;
} Keyed;

static int greatest_first(const void *left, const void *right) {
    const Keyed *a = left, *b = right;
    if (a->value != b->value)
        return a->value > b->value ? -1 : 1;
    return a->position < b->position ? -1 : 1;
}

uint32_t *order_by_falling(const double *values, size_t size) {
    Keyed *keyed = allocate(size, sizeof *keyed);
    for (size_t i = 0; i < size; i++)
        keyed[i] = (Keyed){values[i], (uint32_t)i};
    qsort(keyed, size, sizeof *keyed, greatest_first);
    uint32_t *order = allocate(size, sizeof *order);
    for (size_t i = 0; i < size; i++)
        order[i] = keyed[i].position;
    free(keyed);
    return order;
}
