#include "estimate/threshold/document_sample.h"

#include "base/ranks.h"
#include "estimate/tuning.h"
#include "numeric/random.h"

typedef struct {
    uint64_t key, cells;
} Entry;

DocumentSample document_sample_new(uint64_t cells) {
    return (DocumentSample){cells, UINT64_MAX, .cells_after_pruning = cells};
}

void document_sample_free(DocumentSample *sample) {
    buffer_free(&sample->entries);
    free(sample->word_keys);
    documents_free(&sample->spare);
}

static uint64_t key_of(const Document *document, const uint64_t *word_keys) {
    uint64_t sum = 0;
    for (size_t i = 0; i < document->size; i++)
        sum += word_keys[document->words[i]] * document->counts[i];
    return random_bits(sum, document->length);
}

static int least_key_first(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    return (a->key > b->key) - (a->key < b->key);
}

// Keeps one entry for each key, up to the one that fills the quota.
static void prune(DocumentSample *sample) {
    Entry *entries = (void *)sample->entries.bytes;
    size_t count = sample->entries.size / sizeof *entries, kept = 0;
    if (count)
        qsort(entries, count, sizeof *entries, least_key_first);
    uint64_t cells = 0;
    for (size_t i = 0; i < count && entries[i].key <= sample->limit; i++) {
        if (kept && entries[i].key == entries[kept - 1].key)
            continue;
        entries[kept++] = entries[i];
        cells += entries[i].cells;
        if (cells >= sample->cells && kept >= LEAST_SAMPLED_DOCUMENTS)
            sample->limit = entries[i].key;
    }
    sample->entries.size = kept * sizeof *entries;
    sample->entered_cells = cells;
    sample->cells_after_pruning = larger(cells, sample->cells);
}

// Removes the documents beyond the limit. With `enter`, it also takes note of the rest.
static void filter_block(DocumentSample *sample, Documents *block, bool enter) {
    Documents *kept = &sample->spare;
    documents_clear(kept);
    for (Document document = {0}; documents_next(block, &document);) {
        Entry entry = {key_of(&document, sample->word_keys), document.size};
        if (entry.key > sample->limit)
            continue;
        if (sample->limit != UINT64_MAX)
            documents_add(kept, &document);
        if (enter) {
            buffer_add(&sample->entries, &entry, sizeof entry);
            sample->entered_cells += entry.cells + !entry.cells;
        }
    }
    if (sample->limit == UINT64_MAX)
        return;
    Documents whole = *block;
    *block = *kept;
    *kept = whole;
}

void document_sample_offer(DocumentSample *sample, Documents *block, const Names *words) {
    if (!sample->cells)
        return;
    sample->word_keys = name_keys(words, sample->word_keys, sample->word_count);
    sample->word_count = words->count;
    filter_block(sample, block, true);
    if (is_time_to_prune(sample->entered_cells, sample->cells_after_pruning))
        prune(sample);
}

bool document_sample_finish(DocumentSample *sample) {
    if (!sample->cells)
        return false;
    Buffer all = {0}, message = {0};
    for (size_t from = 0; from < rank_count(); from++) {
        message.size = 0;
        buffer_add(&message, sample->entries.bytes, sample->entries.size);
        ranks_broadcast(&message, from);
        buffer_add(&all, message.bytes, message.size);
    }
    buffer_free(&message);
    buffer_free(&sample->entries);
    sample->entries = all;
    prune(sample);
    return sample->limit != UINT64_MAX;
}

void document_sample_filter(DocumentSample *sample, Documents *block) {
    filter_block(sample, block, false);
}
