#include "base/heap.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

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

static void advise(char *start, const char *end) {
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

void heap_advise(void *block, size_t bytes) {
    if (!heap_start)
        return;
    if (bytes >= OWN_MAPPING)
        advise(block, (char *)block + malloc_usable_size(block));
    char *end = sbrk(0);
    if (end != advised_end && atomic_exchange(&advised_end, end) < end)
        advise(heap_start, end);
}

// An array that moves has all its pages faulted in again, whether it is copied or remapped. With
// ample room it stays where it is, and the pages that it does not reach cost only addresses.
size_t heap_growing_size(size_t bytes) {
    return addresses_are_free && bytes > LARGE_ARRAY && bytes < AMPLE_ROOM ? AMPLE_ROOM : bytes;
}

#else

size_t heap_growing_size(size_t bytes) {
    return bytes;
}

void heap_prepare(void) {}

void heap_advise(void *block, size_t bytes) {
    (void)block;
    (void)bytes;
}

#endif
