#include "base/heap.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)

#include <malloc.h>
#include <stdatomic.h>

enum { OWN_MAPPING = 16 << 20 };

static char *heap_start;
static char *_Atomic advised_end;

static void advise(char *start, const char *end) {
    start -= (uintptr_t)start % (uintptr_t)sysconf(_SC_PAGESIZE);
    madvise(start, (size_t)(end - start), MADV_HUGEPAGE); // only a hint
}

void heap_prepare(void) {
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

#else

void heap_prepare(void) {}

void heap_advise(void *block, size_t bytes) {
    (void)block;
    (void)bytes;
}

#endif
