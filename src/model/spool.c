#include "model/spool.h"

#include <unistd.h>

#include "base/temporary_files.h"

enum { CHUNK_BYTES = 1 << 15, WRITE_BYTES = 1 << 16, READ_AHEAD_BYTES = 1 << 16, NEAR_PIECES = 8 };

// What one append has added lies wholly in one chunk.
typedef struct SpoolChunk {
    uint64_t offset;
    Buffer bytes;
} SpoolChunk;

static SpoolChunk *last_chunk(const Spool *spool) {
    return &spool->chunks[spool->chunk_count - 1];
}

// The chunk that has a byte which is held.
static const SpoolChunk *chunk_at(const Spool *spool, uint64_t offset) {
    size_t low = 0, high = spool->chunk_count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(spool->chunks[middle].offset <= offset ? &low : &high) = middle;
    }
    return &spool->chunks[low];
}

static void shrink_to(Buffer *bytes, size_t size) {
    bytes->bytes = reallocate(bytes->bytes, size, 1);
    bytes->size = bytes->capacity = size;
}

static void spill(Spool *spool, uint64_t offset, const void *bytes, size_t size) {
    if (size && !spool->has_file) {
        spool->descriptor = create_unlinked();
        spool->has_file = true;
    }
    write_temporary(spool->descriptor, offset, bytes, size);
}

static bool holds_more(const Spool *spool) {
    return spool->held == spool->size && spool->size < spool->budget;
}

static size_t write_bytes(const Spool *spool) {
    return spool->write_bytes ? spool->write_bytes : WRITE_BYTES;
}

// The pending bytes end at `end`.
static void spill_pending(Spool *spool, uint64_t end) {
    spill(spool, end - spool->pending.size, spool->pending.bytes, spool->pending.size);
    spool->pending.size = 0;
}

static void append_beyond_budget(Spool *spool, const void *bytes, size_t size) {
    if (spool->pending.size + size < write_bytes(spool)) {
        buffer_add(&spool->pending, bytes, size);
    } else {
        spill_pending(spool, spool->size);
        spill(spool, spool->size, bytes, size);
    }
    spool->size += size;
}

Buffer *spool_begin_piece(Spool *spool) {
    if (!holds_more(spool)) {
        spool->pending_before = spool->pending.size;
        return &spool->pending;
    }
    if (!spool->chunk_count ||
        (!spool->is_contiguous && last_chunk(spool)->bytes.size >= CHUNK_BYTES)) {
        if (spool->chunk_count)
            shrink_to(&last_chunk(spool)->bytes, last_chunk(spool)->bytes.size);
        RESERVE(spool->chunks, spool->chunk_capacity, spool->chunk_count + 1);
        spool->chunks[spool->chunk_count++] = (SpoolChunk){.offset = spool->size};
    }
    return &last_chunk(spool)->bytes;
}

uint64_t spool_end_piece(Spool *spool) {
    uint64_t offset = spool->size;
    if (!holds_more(spool)) {
        spool->size += spool->pending.size - spool->pending_before;
        if (spool->pending.size >= write_bytes(spool))
            spill_pending(spool, spool->size);
        return offset;
    }
    SpoolChunk *chunk = last_chunk(spool);
    uint64_t end = chunk->offset + chunk->bytes.size;
    if (end <= spool->budget) {
        spool->size = spool->held = end;
    } else {
        append_beyond_budget(spool, chunk->bytes.bytes + (offset - chunk->offset), end - offset);
        shrink_to(&chunk->bytes, offset - chunk->offset);
    }
    return offset;
}

uint64_t spool_append(Spool *spool, const void *bytes, size_t size) {
    uint64_t offset = spool->size;
    if (holds_more(spool) && size <= spool->budget - offset) {
        buffer_add(spool_begin_piece(spool), bytes, size);
        return spool_end_piece(spool);
    }
    append_beyond_budget(spool, bytes, size);
    return offset;
}

// Where the byte at `offset` is in memory, or NULL if it is in the file. Lowers `size` to how many
// bytes lie together there.
static char *locate(const Spool *spool, uint64_t offset, size_t *size) {
    uint64_t file_end = spool->size - spool->pending.size;
    if (offset >= file_end)
        return spool->pending.bytes + (offset - file_end);
    if (offset >= spool->held) {
        *size = smaller(*size, file_end - offset);
        return NULL;
    }
    const SpoolChunk *chunk = chunk_at(spool, offset);
    *size = smaller(*size, chunk->offset + chunk->bytes.size - offset);
    return chunk->bytes.bytes + (offset - chunk->offset);
}

void spool_read(const Spool *spool, uint64_t offset, void *bytes, size_t size) {
    for (size_t done = 0, step; (step = size - done); done += step) {
        const char *held = locate(spool, offset + done, &step);
        if (held)
            memcpy((char *)bytes + done, held, step);
        else
            read_temporary(spool->descriptor, offset + done, (char *)bytes + done, step);
    }
}

void spool_write(const Spool *spool, uint64_t offset, const void *bytes, size_t size) {
    for (size_t done = 0, step; (step = size - done); done += step) {
        char *held = locate(spool, offset + done, &step);
        if (held)
            memcpy(held, (const char *)bytes + done, step);
        else
            write_temporary(spool->descriptor, offset + done, (const char *)bytes + done, step);
    }
}

void spool_evict(Spool *spool, uint64_t kept) {
    spool->held = smaller(spool->held, kept);
    for (; spool->chunk_count; spool->chunk_count--) {
        SpoolChunk *chunk = last_chunk(spool);
        size_t stays = spool->held - smaller(spool->held, chunk->offset);
        if (stays < chunk->bytes.size)
            spill(spool, chunk->offset + stays, chunk->bytes.bytes + stays,
                  chunk->bytes.size - stays);
        if (stays) {
            shrink_to(&chunk->bytes, stays);
            return;
        }
        buffer_free(&chunk->bytes);
    }
}

void spool_discard(Spool *spool, uint64_t offset) {
    while (spool->chunks_discarded + 1 < spool->chunk_count &&
           spool->chunks[spool->chunks_discarded + 1].offset <= offset)
        buffer_free(&spool->chunks[spool->chunks_discarded++].bytes);
}

void spool_free(Spool *spool) {
    if (spool->has_file)
        close(spool->descriptor);
    for (size_t i = 0; i < spool->chunk_count; i++)
        buffer_free(&spool->chunks[i].bytes);
    free(spool->chunks);
    buffer_free(&spool->pending);
    *spool = (Spool){.budget = spool->budget,
                     .is_contiguous = spool->is_contiguous,
                     .write_bytes = spool->write_bytes};
}

const void *spool_view(const Spool *spool, uint64_t offset, size_t size, SpoolWindow *window) {
    if (!size)
        return "";
    size_t together = size;
    const char *held = locate(spool, offset, &together);
    if (held && together == size)
        return held;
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
