#include "model/spool.h"

#include <sys/mman.h>
#include <unistd.h>

#include "base/temporary_files.h"

enum { WRITE_BYTES = 1 << 16, READ_AHEAD_BYTES = 1 << 16, NEAR_PIECES = 8 };

static void spill(Spool *spool, uint64_t offset, const void *bytes, size_t size) {
    if (size && !spool->has_file) {
        spool->descriptor = create_unlinked();
        spool->has_file = true;
    }
    write_temporary(spool->descriptor, offset, bytes, size);
}

uint64_t spool_append(Spool *spool, const void *bytes, size_t size) {
    uint64_t offset = spool->size;
    Buffer *pending = &spool->pending;
    spool->size += size;
    if (offset == spool->first.size && spool->size <= spool->budget) {
        buffer_add(&spool->first, bytes, size);
    } else if (pending->size + size < WRITE_BYTES) {
        buffer_add(pending, bytes, size);
    } else {
        spill(spool, offset - pending->size, pending->bytes, pending->size);
        spill(spool, offset, bytes, size);
        pending->size = 0;
    }
    return offset;
}

Buffer *spool_begin_piece(Spool *spool) {
    bool stays = spool->size == spool->first.size && spool->size < spool->budget;
    spool->growing = stays ? &spool->first : &spool->pending;
    spool->size_before = spool->growing->size;
    return spool->growing;
}

uint64_t spool_end_piece(Spool *spool) {
    Buffer *growing = spool->growing;
    uint64_t offset = spool->size;
    size_t size = growing->size - spool->size_before;
    if (growing == &spool->first) {
        if (growing->size > spool->budget) {
            growing->size = offset;
            return spool_append(spool, growing->bytes + offset, size);
        }
    } else if (growing->size >= WRITE_BYTES) {
        spill(spool, offset - spool->size_before, growing->bytes, growing->size);
        growing->size = 0;
    }
    spool->size += size;
    return offset;
}

// A range may reach across the first bytes, the file and the pending bytes.
static void transfer(const Spool *spool, bool writes, uint64_t offset, char *bytes, size_t size) {
    uint64_t file_end = spool->size - spool->pending.size;
    for (size_t step; size; offset += step, bytes += step, size -= step) {
        bool is_first = offset < spool->first.size;
        step = offset >= file_end
                   ? size
                   : smaller(size, (is_first ? spool->first.size : file_end) - offset);
        if (!is_first && offset < file_end) {
            if (writes)
                write_temporary(spool->descriptor, offset, bytes, step);
            else
                read_temporary(spool->descriptor, offset, bytes, step);
            continue;
        }
        char *held =
            is_first ? spool->first.bytes + offset : spool->pending.bytes + (offset - file_end);
        memcpy(writes ? held : bytes, writes ? bytes : held, step);
    }
}

void spool_read(const Spool *spool, uint64_t offset, void *bytes, size_t size) {
    transfer(spool, false, offset, bytes, size);
}

void spool_write(const Spool *spool, uint64_t offset, const void *bytes, size_t size) {
    transfer(spool, true, offset, (char *)bytes, size);
}

void spool_evict(Spool *spool, uint64_t kept) {
    Buffer *first = &spool->first;
    if (kept < first->size) {
        spill(spool, kept, first->bytes + kept, first->size - kept);
        first->size = kept;
    }
    first->bytes = reallocate(first->bytes, first->size, 1);
    first->capacity = first->size;
}

void spool_discard(Spool *spool, uint64_t offset, size_t size) {
    if (offset + size > spool->first.size || !size)
        return;
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *start = spool->first.bytes + offset;
    size_t skipped = round_up((uintptr_t)start, page) - (uintptr_t)start;
    if (size > skipped)
        madvise(start + skipped, (size - skipped) / page * page, MADV_DONTNEED);
}

void spool_free(Spool *spool) {
    if (spool->has_file)
        close(spool->descriptor);
    buffer_free(&spool->first);
    buffer_free(&spool->pending);
    *spool = (Spool){.budget = spool->budget};
}

const void *spool_view(const Spool *spool, uint64_t offset, size_t size, SpoolWindow *window) {
    if (!size)
        return "";
    if (offset + size <= spool->first.size)
        return spool->first.bytes + offset;
    Buffer *bytes = &window->bytes;
    uint64_t end = window->offset + bytes->size;
    if (offset < window->offset || offset + size > end) {
        // Reading ahead doubles for as long as it pays, so a jump costs no more than its own bytes.
        bool follows = offset >= window->offset && offset < end + NEAR_PIECES * size;
        size_t ahead = follows ? smaller(2 * bytes->size, READ_AHEAD_BYTES) / size * size : 0,
               wanted = smaller(larger(size, ahead), spool->size - offset);
        bytes->size = 0;
        spool_read(spool, offset, buffer_room(bytes, wanted), wanted);
        bytes->size = wanted;
        window->offset = offset;
    }
    return bytes->bytes + (offset - window->offset);
}

typedef struct SpoolPage {
    uint64_t offset;
    size_t size;
} SpoolPage;

void spool_list_end_page(Spool *spool, SpoolList *list) {
    Buffer *newest = &list->newest;
    RESERVE(list->pages, list->page_capacity, list->page_count + 1);
    list->pages[list->page_count++] =
        (SpoolPage){spool_append(spool, newest->bytes, newest->size), newest->size};
    newest->size = 0;
}

bool spool_list_next_page(const Spool *spool, SpoolList *list, Buffer *page) {
    page->size = 0;
    if (list->pages_read < list->page_count) {
        SpoolPage stored = list->pages[list->pages_read];
        spool_read(spool, stored.offset, buffer_room(page, stored.size), stored.size);
        page->size = stored.size;
    } else if (list->pages_read == list->page_count) {
        buffer_add(page, list->newest.bytes, list->newest.size);
    }
    list->pages_read++;
    return page->size > 0;
}

void spool_list_free(SpoolList *list) {
    buffer_free(&list->newest);
    free(list->pages);
    *list = (SpoolList){0};
}
