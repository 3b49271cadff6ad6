#include "base/memory.h"

#include <stdint.h>
#include <string.h>

#include "base/error.h"
#include "base/heap.h"

enum { CACHE_LINE = 64 };

static size_t bytes_for(size_t count, size_t size) {
    if (size && count > PTRDIFF_MAX / size)
        fail("out of memory: cannot hold %zu items of %zu bytes", count, size);
    return larger(count * size, 1);
}

static void *checked(void *block, size_t bytes) {
    if (!block)
        fail("out of memory: could not get %.1f MB more", (double)bytes / 1e6);
    heap_advise(block, bytes);
    return block;
}

void *allocate(size_t count, size_t size) {
    size_t bytes = bytes_for(count, size);
    return checked(calloc(1, bytes), bytes);
}

void *reserve_aligned(size_t count, size_t size) {
    size_t bytes = bytes_for(count, size);
    void *block = NULL;
    int error = posix_memalign(&block, CACHE_LINE, bytes);
    return checked(error ? NULL : block, bytes);
}

void *allocate_aligned(size_t count, size_t size) {
    return memset(reserve_aligned(count, size), 0, count * size);
}

void *reallocate(void *block, size_t count, size_t size) {
    size_t bytes = bytes_for(count, size);
    return checked(realloc(block, bytes), bytes);
}

char *copy_text(const char *text) {
    size_t bytes = strlen(text) + 1;
    return memcpy(allocate(bytes, 1), text, bytes);
}

void *grow(void *array, size_t *capacity, size_t needed, size_t size) {
    *capacity = larger(needed, *capacity + *capacity / 2 + 16);
    return reallocate(array, heap_growing_size(bytes_for(*capacity, size)), 1);
}

void *grow_zeroed(void *array, size_t *capacity, size_t needed, size_t size) {
    size_t before = *capacity;
    char *grown = grow(array, capacity, needed, size);
    memset(grown + before * size, 0, (*capacity - before) * size);
    return grown;
}
