// The one store for bytes that may not fit in memory. The first ones stay there, up to a budget,
// and the rest go to a file in $TMPDIR. Where they lie changes nothing but the speed.
#ifndef TTS_MODEL_SPOOL_H
#define TTS_MODEL_SPOOL_H

#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"

// {0} is empty, and has no budget. Set the first three members before the first append.
typedef struct {
    uint64_t budget;     // how many bytes may stay in memory
    bool is_contiguous;  // they lie end to end there, for a reader that prefetches
    size_t write_bytes;  // how many to gather for one write to the file; 0 for a modest number
    uint64_t size, held; // all the bytes, and the first ones, which are in memory

    // Small chunks can reuse freed memory, where one growing array would fault in new pages.
    struct SpoolChunk *chunks;
    size_t chunk_count, chunk_capacity, chunks_discarded;

    Buffer pending;        // the last bytes, until there are enough of them to be worth a write
    size_t pending_before; // its size before the piece that is being made
    int descriptor; // each byte between the held and the pending lies at its own offset in this
                    // file
    bool has_file;
} Spool;

// Returns the offset at which the bytes now lie.
uint64_t spool_append(Spool *spool, const void *bytes, size_t size);

// The same without a copy, for bytes that have yet to be made: append them to the buffer that the
// first returns, and then call the second.
Buffer *spool_begin_piece(Spool *spool);
uint64_t spool_end_piece(Spool *spool);

// These two copy from and to bytes already appended, and are safe from several threads.
void spool_read(const Spool *spool, uint64_t offset, void *bytes, size_t size);
void spool_write(const Spool *spool, uint64_t offset, const void *bytes, size_t size);

// Moves to the file all that is in memory beyond the first `kept` bytes.
void spool_evict(Spool *spool, uint64_t kept);

// Frees the memory of bytes before `offset`, which will never be read again.
void spool_discard(Spool *spool, uint64_t offset);

void spool_free(Spool *spool);

// One reader's copy of a part of the file. {0} is empty; the owner frees `bytes`.
typedef struct {
    Buffer bytes;
    uint64_t offset;
} SpoolWindow;

// Shows bytes that are never rewritten, with no copy if they are in memory. They are valid until
// the window or the spool changes. Small pieces come fastest if they are asked for in their order.
// They are aligned for a type only if the size of every piece and append is a multiple of its size.
const void *spool_view(const Spool *spool, uint64_t offset, size_t size, SpoolWindow *window);

// One of several lists that grow side by side in a spool, each a page at a time. {0} is empty.
typedef struct {
    Buffer newest; // the caller appends whole items to this
    struct SpoolPage *pages;
    size_t page_count, page_capacity, pages_read;
} SpoolList;

// Moves the newest items to the spool, as a page.
void spool_list_end_page(Spool *spool, SpoolList *list);

// Once the list is whole, replaces `page` with each of its pages in turn. False after the last.
bool spool_list_next_page(const Spool *spool, SpoolList *list, Buffer *page);
void spool_list_free(SpoolList *list);

#endif
