#include "base/names.h"

#include "base/threads.h"

// A merge sort of our own: qsort's call for each comparison was a tenth of tts-vocab's time.

enum { PARTS = 8, LEAST_SHARED = 1 << 15 };

typedef struct {
    double score;
    uint32_t prefix; // the first bytes, big-endian: settles most ties without touching the text
    uint32_t number;
} Ranked;

static inline bool precedes(const Names *names, Ranked a, Ranked b) {
    if (__builtin_expect((a.score == b.score) & (a.prefix == b.prefix), 0))
        return strcmp(names_text(names, a.number), names_text(names, b.number)) < 0;
    return (a.score > b.score) | ((a.score == b.score) & (a.prefix < b.prefix));
}

static void merge(const Names *names, const Ranked *left, size_t half, size_t size,
                  Ranked *merged) {
    const Ranked *middle = left + half, *right = middle, *end = left + size;
    while (left < middle && right < end) {
        bool take_right = precedes(names, *right, *left);
        *merged++ = *(take_right ? right : left);
        right += take_right;
        left += !take_right;
    }
    while (left < middle)
        *merged++ = *left++;
    while (right < end)
        *merged++ = *right++;
}

// Merges sorted runs of length `run` until they reach `goal`. Returns the side that they end on.
static Ranked *merge_runs(const Names *names, Ranked *from, Ranked *to, size_t count, size_t run,
                          size_t goal) {
    for (; run < goal; run *= 2) {
        for (size_t at = 0; at < count; at += 2 * run)
            merge(names, from + at, smaller(run, count - at), smaller(2 * run, count - at),
                  to + at);
        Ranked *spare = from;
        from = to;
        to = spare;
    }
    return from;
}

uint32_t *names_ranked(const Names *names, const double *scores) {
    size_t count = names->count;
    Ranked *both = reallocate(NULL, 2 * count, sizeof *both), *from = both, *to = both + count;
    for (size_t i = 0; i < count; i++) {
        uint32_t prefix = 0;
        memcpy(&prefix, names_text(names, i), smaller(names_length(names, i), sizeof prefix));
        from[i] = (Ranked){scores[i], __builtin_bswap32(prefix), (uint32_t)i};
    }
    size_t part = 1; // a power of two, so that every part ends up on the same side
    while (part * PARTS < count)
        part *= 2;
    Ranked *sorted = from;
#pragma omp parallel for schedule(dynamic) num_threads(thread_count()) if (count > LEAST_SHARED)
    for (size_t at = 0; at < count; at += part) {
        Ranked *side = merge_runs(names, from + at, to + at, smaller(part, count - at), 1, part);
        if (at == 0)
            sorted = side;
    }
    from = merge_runs(names, sorted, sorted == from ? to : from, count, part, count);
    uint32_t *order = allocate(count, sizeof *order);
    for (size_t i = 0; i < count; i++)
        order[i] = from[i].number;
    free(both);
    return order;
}
