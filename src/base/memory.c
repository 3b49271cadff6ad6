#include "base/memory.h"

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/error.h"

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)

#include <malloc.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/resource.h>

enum { OWN_MAPPING = 16 << 20, LARGE_ARRAY = 1 << 20, AMPLE_ROOM = 128 << 20 };

static bool addresses_are_free;
static char *heap_start;
static char *_Atomic advised_end;

static void advise_huge_pages(char *start, const char *end) {
    start -= (uintptr_t)start % (uintptr_t)sysconf(_SC_PAGESIZE);
    madvise(start, (size_t)(end - start), MADV_HUGEPAGE); // only a hint
}

static bool is_unlimited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
}

// In its mode 2, Linux charges for memory that is asked for and never touched.
static bool charges_for_addresses(void) {
    FILE *setting = fopen("/proc/sys/vm/overcommit_memory", "r");
    bool charges = !setting || fgetc(setting) == '2';
    if (setting)
        fclose(setting);
    return charges;
}

void heap_prepare(void) {
    addresses_are_free = sizeof(void *) > 4 && is_unlimited(RLIMIT_AS) &&
                         is_unlimited(RLIMIT_DATA) && !charges_for_addresses();
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_TOP_PAD, HEAP_STEP);
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING);
    advised_end = heap_start = sbrk(0);
}

// Asks for huge pages. Call it with each block obtained, before the block is filled.
static void heap_advise(void *block, size_t bytes) {
    if (!heap_start)
        return;
    if (bytes >= OWN_MAPPING)
        advise_huge_pages(block, (char *)block + malloc_usable_size(block));
    char *end = sbrk(0);
    if (end != advised_end && atomic_exchange(&advised_end, end) < end)
        advise_huge_pages(heap_start, end);
}

// The bytes to ask for, for an array of this many that is likely to grow further. An array that
// moves has all its pages faulted in again, whether it is copied or remapped. With ample room it
// stays where it is, and the pages that it does not reach cost only addresses.
static size_t heap_growing_size(size_t bytes) {
    return addresses_are_free && bytes > LARGE_ARRAY && bytes < AMPLE_ROOM ? AMPLE_ROOM : bytes;
}

#else // Other C libraries' heaps are left as they are.

void heap_prepare(void) {}

static void heap_advise(void *block, size_t bytes) {
    (void)block;
    (void)bytes;
}

static size_t heap_growing_size(size_t bytes) {
    return bytes;
}

#endif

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

void *allocate_aligned_unzeroed(size_t count, size_t size) {
    size_t bytes = bytes_for(count, size);
    void *block = NULL;
    int error = posix_memalign(&block, CACHE_LINE, bytes);
    return checked(error ? NULL : block, bytes);
}

void *allocate_aligned(size_t count, size_t size) {
    return memset(allocate_aligned_unzeroed(count, size), 0, count * size);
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
