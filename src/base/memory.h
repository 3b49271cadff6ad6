// The one way to allocate. Nothing here returns NULL; release everything with free().
#ifndef TTS_BASE_MEMORY_H
#define TTS_BASE_MEMORY_H

#include <stddef.h>
#include <stdlib.h>

#define NEVER_NULL __attribute__((returns_nonnull, warn_unused_result))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void *allocate(size_t count, size_t size) NEVER_NULL;                  // zeroed
void *allocate_aligned(size_t count, size_t size) NEVER_NULL;          // zeroed, on a cache line
void *allocate_aligned_unzeroed(size_t count, size_t size) NEVER_NULL; // the same, but not zeroed
void *reallocate(void *block, size_t count, size_t size) NEVER_NULL;
char *copy_text(const char *text) NEVER_NULL;

// Grows `array` to hold at least `needed` items. New items are not zeroed.
#define RESERVE(array, capacity, needed)                                                           \
    ((needed) > (capacity) ? (void)((array) = grow(array, &(capacity), needed, sizeof *(array)))   \
                           : (void)0)

// The same, but new items are zeroed.
#define RESERVE_ZEROED(array, capacity, needed)                                                    \
    ((needed) > (capacity)                                                                         \
         ? (void)((array) = grow_zeroed(array, &(capacity), needed, sizeof *(array)))              \
         : (void)0)

// What those two macros call when the array is too small.
void *grow(void *array, size_t *capacity, size_t needed, size_t size) NEVER_NULL;
void *grow_zeroed(void *array, size_t *capacity, size_t needed, size_t size) NEVER_NULL;

// Tunes the C library's heap for short runs. On a small corpus, faulting memory in a page at a time
// costs as much as the arithmetic, so the heap is kept in one piece and on huge pages. Call this
// once, before any thread starts.
void heap_prepare(void);

enum { HEAP_STEP = 16 << 20 }; // the bytes by which that heap grows beyond what is asked for

static inline size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}
static inline size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}
static inline size_t round_up(size_t size, size_t unit) {
    return (size + unit - 1) / unit * unit;
}

#endif
