#include "model/documents.h"

#include "base/error.h"
#include "numeric/packed_integers.h"

enum { FULL_CELLS = 1 << 15, FULL_DOCUMENTS = 1 << 13 };

void documents_clear(Documents *block) {
    block->renews_words = false;
    block->count = block->cells = block->names.size = block->excerpts.size = 0;
}

void documents_free(Documents *block) {
    free(block->sizes);
    free(block->lengths);
    free(block->words);
    free(block->counts);
    buffer_free(&block->names);
    buffer_free(&block->excerpts);
    *block = (Documents){0};
}

void documents_reserve(Documents *block, size_t documents, size_t cells) {
    if (block->count + documents >= block->capacity) {
        block->sizes = grow(block->sizes, &block->capacity, block->count + documents + 1,
                            sizeof *block->sizes);
        block->lengths = reallocate(block->lengths, block->capacity, sizeof *block->lengths);
    }
    if (block->cells + cells >= block->cell_capacity) {
        block->words = grow(block->words, &block->cell_capacity, block->cells + cells + 1,
                            sizeof *block->words);
        block->counts = reallocate(block->counts, block->cell_capacity, sizeof *block->counts);
    }
}

bool documents_full(const Documents *block) {
    return block->cells >= FULL_CELLS || block->count >= FULL_DOCUMENTS;
}

static const char *next_string(const Buffer *strings, const char *previous) {
    if (!strings->size)
        return NULL;
    return previous ? previous + strlen(previous) + 1 : strings->bytes;
}

bool documents_next(const Documents *block, Document *document) {
    size_t i = document->number ? document->number - block->before : 0;
    if (i == block->count)
        return false;
    const char *name = next_string(&block->names, i ? document->name : NULL);
    const char *excerpt = next_string(&block->excerpts, i ? document->excerpt : NULL);
    size_t first = i ? (size_t)(document->words - block->words) + document->size : 0;
    *document = (Document){block->sizes[i],
                           block->words + first,
                           block->counts + first,
                           block->lengths[i],
                           block->before + i + 1,
                           name,
                           excerpt};
    return true;
}

const char *document_name(const Document *document, char spare[NUMBER_ROOM]) {
    if (document->name)
        return document->name;
    spare[format_count(spare, document->number)] = '\0';
    return spare;
}

uint64_t document_tokens(const Document *document) {
    uint64_t tokens = 0;
    for (size_t i = 0; i < document->size; i++)
        tokens += document->counts[i];
    return tokens;
}

// A block has an excerpt for every document or for none, so the first may need empty ones before
// it.
static void add_excerpt(Documents *block, const char *excerpt) {
    if (!*excerpt && !block->excerpts.size)
        return;
    while (block->excerpts.size < block->count)
        buffer_add_byte(&block->excerpts, '\0');
    buffer_add(&block->excerpts, excerpt, strlen(excerpt) + 1);
}

void documents_add(Documents *block, const Document *document) {
    documents_reserve(block, 1, document->size);
    if (document->size) {
        memcpy(block->words + block->cells, document->words, document->size * sizeof *block->words);
        memcpy(block->counts + block->cells, document->counts,
               document->size * sizeof *block->counts);
    }
    if (document->name)
        buffer_add(&block->names, document->name, strlen(document->name) + 1);
    add_excerpt(block, document->excerpt ? document->excerpt : "");
    block->cells += document->size;
    block->sizes[block->count] = (uint32_t)document->size;
    block->lengths[block->count++] = document->length;
}

void documents_renumber(Documents *block, const uint32_t *new_numbers) {
    uint32_t *words = block->words;
    uint32_t all_bits = 0;
    for (size_t cell = 0, cells = block->cells; cell < cells; cell++)
        all_bits |= words[cell] = new_numbers[words[cell]];
    if (all_bits == UINT32_MAX)
        documents_drop_marked(block);
}

void documents_drop_marked(Documents *block) {
    uint32_t *words = block->words;
    uint64_t *counts = block->counts;
    size_t cell = 0, kept = 0;
    for (size_t i = 0; i < block->count; i++) {
        size_t first = kept;
        for (size_t end = cell + block->sizes[i]; cell < end; cell++) {
            uint32_t word = words[cell];
            words[kept] = word;
            counts[kept] = counts[cell];
            kept += word != UINT32_MAX;
        }
        block->sizes[i] = (uint32_t)(kept - first);
    }
    block->cells = kept;
}

uint64_t documents_recount(Documents *block) {
    uint64_t dropped = 0, *length = block->lengths;
    for (Document document = {0}; documents_next(block, &document); length++) {
        *length = document_tokens(&document);
        dropped += document.length - *length;
    }
    return dropped;
}

typedef struct {
    uint32_t documents, cells, name_bytes;
    uint8_t size_width, length_width, word_width, count_width;
} PackedHead;

static size_t array_bytes(const PackedHead *head) {
    return (size_t)head->documents * (head->size_width + head->length_width) +
           (size_t)head->cells * (head->word_width + head->count_width);
}

PackedSpan documents_pack(const Documents *block, Buffer *packed) {
    PackedHead head = {(uint32_t)block->count,
                       (uint32_t)block->cells,
                       (uint32_t)block->names.size,
                       width_for_32(block->sizes, block->count),
                       width_for_64(block->lengths, block->count),
                       width_for_32(block->words, block->cells),
                       width_for_64(block->counts, block->cells)};
    buffer_add(packed, &head, sizeof head);
    char *at = buffer_room(packed, array_bytes(&head));
    at = narrow_32(at, head.size_width, block->sizes, block->count);
    at = narrow_64(at, head.length_width, block->lengths, block->count);
    PackedSpan words = {(size_t)(at - packed->bytes), block->cells * head.word_width};
    at = narrow_32(at, head.word_width, block->words, block->cells);
    narrow_64(at, head.count_width, block->counts, block->cells);
    packed->size += array_bytes(&head);
    buffer_add(packed, block->names.bytes, block->names.size);
    return words;
}

static bool is_width(unsigned width, unsigned most) {
    return width && width <= most && (width & (width - 1)) == 0;
}

bool documents_unpack(Documents *block, const char *packed, size_t size) {
    PackedHead head;
    if (size < sizeof head)
        return false;
    memcpy(&head, packed, sizeof head);
    if (!is_width(head.size_width, 4) || !is_width(head.length_width, 8) ||
        !is_width(head.word_width, 4) || !is_width(head.count_width, 8) ||
        size != sizeof head + array_bytes(&head) + head.name_bytes)
        return false;
    documents_clear(block);
    documents_reserve(block, head.documents, head.cells);
    block->count = head.documents;
    block->cells = head.cells;
    const char *at = widen_32(block->sizes, block->count, packed + sizeof head, head.size_width);
    at = widen_64(block->lengths, block->count, at, head.length_width);
    at = widen_32(block->words, block->cells, at, head.word_width);
    at = widen_64(block->counts, block->cells, at, head.count_width);
    buffer_add(&block->names, at, head.name_bytes);
    return true;
}

enum { WRITE_BYTES = 1 << 20 };

// Each record is these sizes, a packed block and its excerpts.
typedef struct {
    uint64_t packed, excerpts;
} Sizes;

void document_spool_add(DocumentSpool *spool, const Documents *block) {
    spool->records.write_bytes = WRITE_BYTES;
    Buffer *record = spool_begin_piece(&spool->records);
    Sizes sizes = {0, block->excerpts.size};
    buffer_add(record, &sizes, sizeof sizes);
    size_t start = record->size;
    documents_pack(block, record);
    sizes.packed = record->size - start;
    memcpy(record->bytes + start - sizeof sizes, &sizes, sizeof sizes);
    buffer_add(record, block->excerpts.bytes, sizes.excerpts);
    spool_end_piece(&spool->records);
}

static const char *take(DocumentSpool *spool, size_t size) {
    spool->position += size;
    return spool_view(&spool->records, spool->position - size, size, &spool->window);
}

bool document_spool_next(DocumentSpool *spool, Documents *block) {
    if (spool->position == spool->records.size) {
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
    spool_free(&spool->records);
    buffer_free(&spool->window.bytes);
}

void word_totals_add(WordTotals *totals, const Documents *block, size_t word_count) {
    RESERVE_ZEROED(totals->words, totals->capacity, word_count);
    WordTotal *words = totals->words;
    uint64_t tokens = 0;
    for (size_t cell = 0, cells = block->cells; cell < cells; cell++) {
        uint64_t count = block->counts[cell];
        WordTotal *word = &words[block->words[cell]];
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a cell has a word
        *word = (WordTotal){word->count + count, word->documents + 1};
        tokens += count;
    }
    for (size_t i = 0; i < block->count; i++)
        totals->empty_documents += block->sizes[i] == 0;
    totals->documents += block->count;
    totals->cells += block->cells;
    totals->tokens += tokens;
}

void word_totals_free(WordTotals *totals) {
    free(totals->words);
    *totals = (WordTotals){0};
}
