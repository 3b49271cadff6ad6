#include "stream/document_spool.h"

#include "base/error.h"

enum { HELD_BYTES = 1 << 20 };

// Each record is these sizes, a packed block and its excerpts. It lies wholly in the file or in
// `newest`.
typedef struct {
    uint64_t packed, excerpts;
} Sizes;

void document_spool_add(DocumentSpool *spool, const Documents *block) {
    Buffer *newest = &spool->newest;
    Sizes sizes = {0, block->excerpts.size};
    buffer_add(newest, &sizes, sizeof sizes);
    size_t start = newest->size;
    documents_pack(block, newest);
    sizes.packed = newest->size - start;
    memcpy(newest->bytes + start - sizeof sizes, &sizes, sizeof sizes);
    buffer_add(newest, block->excerpts.bytes, sizes.excerpts);
    if (newest->size < HELD_BYTES)
        return;
    spool_append(&spool->file, newest->bytes, newest->size);
    newest->size = 0;
}

static const char *take(DocumentSpool *spool, size_t size) {
    uint64_t at = spool->position;
    spool->position += size;
    if (at >= spool->file.size)
        return spool->newest.bytes + (at - spool->file.size);
    spool_read(&spool->file, at, buffer_room(&spool->record, size), size);
    return spool->record.bytes;
}

bool document_spool_next(DocumentSpool *spool, Documents *block) {
    if (spool->position == spool->file.size + spool->newest.size) {
        spool->position = spool->documents_read = 0;
        return false;
    }
    Sizes sizes;
    memcpy(&sizes, take(spool, sizeof sizes), sizeof sizes);
    const char *record = take(spool, sizes.packed + sizes.excerpts);
    if (!documents_unpack(block, record, sizes.packed))
        fail("a scratch file was damaged while in use");
    buffer_add(&block->excerpts, record + sizes.packed, sizes.excerpts);
    block->before = spool->documents_read;
    spool->documents_read += block->count;
    return true;
}

void document_spool_free(DocumentSpool *spool) {
    spool_free(&spool->file);
    buffer_free(&spool->newest);
    buffer_free(&spool->record);
}
