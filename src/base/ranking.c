#include "base/names.h"

typedef struct {
    double score;
    uint64_t prefix; // the first bytes, big-endian: settles most ties without touching the text
    const char *text;
    uint32_t number;
} Ranked;

static uint64_t prefix_of(const char *text, size_t length) {
    uint64_t prefix = 0;
    memcpy(&prefix, text, smaller(length, sizeof prefix));
    return __builtin_bswap64(prefix);
}

static int best_first(const void *left, const void *right) {
    const Ranked *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    if (a->prefix != b->prefix)
        return a->prefix < b->prefix ? -1 : 1;
    return strcmp(a->text, b->text);
}

uint32_t *names_ranked(const Names *names, const double *scores, size_t stride) {
    Ranked *ranked = allocate(names->count, sizeof *ranked);
    for (size_t i = 0; i < names->count; i++) {
        const char *text = names_text(names, i);
        ranked[i] = (Ranked){scores[i * stride], prefix_of(text, names_length(names, i)), text,
                             (uint32_t)i};
    }
    qsort(ranked, names->count, sizeof *ranked, best_first);
    uint32_t *order = allocate(names->count, sizeof *order);
    for (size_t i = 0; i < names->count; i++)
        order[i] = ranked[i].number;
    free(ranked);
    return order;
}
