#include "stream/document_spool.h"

#include "base/error.h"

enum { HELD_BYTES = 1 << 20 };

// Each record is its size, then a packed block. A record lies wholly in the file or in `newest`.

void document_spool_add(DocumentSpool *spool, const Documents *block) {
    Buffer *newest = &spool->newest;
    uint64_t size = 0;
    buffer_add(newest, &size, sizeof size);
    size_t start = newest->size;
    documents_pack(block, newest);
    size = newest->size - start;
    memcpy(newest->bytes + start - sizeof size, &size, sizeof size);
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
    uint64_t size;
    memcpy(&size, take(spool, sizeof size), sizeof size);
    if (!documents_unpack(block, take(spool, size), size))
        fail("a scratch file was damaged while in use");
    block->before = spool->documents_read;
    spool->documents_read += block->count;
    return true;
}

void document_spool_free(DocumentSpool *spool) {
    spool_free(&spool->file);
    buffer_free(&spool->newest);
    buffer_free(&spool->record);
}
