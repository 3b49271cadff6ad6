#include "evaluate/marker_sample.h"

#include <math.h>

#include "evaluate/weighted_counts.h"
#include "numeric/random.h"
#include "stream/kind.h"

enum { SAMPLE_CELLS = 4 << 20, MOST_HELD_BYTES = 16 << 20 };

MarkerSample marker_sample_new(size_t K, uint64_t memory) {
    return (MarkerSample){K, smaller(memory, MOST_HELD_BYTES), .wants_block = true,
                          .exposure = allocate(K, sizeof(double))};
}

void marker_sample_free(MarkerSample *sample) {
    for (size_t i = 0; i < sample->held_count; i++)
        buffer_free(&sample->held[i]);
    documents_free(&sample->mixtures);
    document_spool_free(&sample->spool);
    free(sample->held);
    free(sample->exposure);
}

void marker_sample_add(MarkerSample *sample, const Document *document, const double *weights) {
    if (!sample->wants_block)
        return;
    uint32_t topics[MOST_TOPICS];
    uint64_t parts[MOST_TOPICS];
    Document mixture = as_mixture(weights, weights && document->size ? sample->K : 0,
                                  document->length, sample->exposure, topics, parts);
    sample->documents += mixture.size > 0;
    documents_add(&sample->mixtures, &mixture);
}

static void keep_block(MarkerSample *sample, const Documents *block) {
    if (!sample->memory) {
        document_spool_add(&sample->spool, block);
        return;
    }
    Buffer packed = {0};
    documents_pack(block, &packed);
    packed.bytes = reallocate(packed.bytes, packed.capacity = packed.size + 1, 1);
    sample->memory -= smaller(packed.size, sample->memory);
    RESERVE(sample->held, sample->held_capacity, sample->held_count + 1);
    sample->held[sample->held_count++] = packed;
}

bool marker_sample_next(MarkerSample *sample, size_t *position, Documents *block) {
    if (*position == sample->held_count)
        return document_spool_next(&sample->spool, block);
    const Buffer *packed = &sample->held[(*position)++];
    return documents_unpack(block, packed->bytes, packed->size);
}

void marker_sample_end_block(MarkerSample *sample, Documents *block) {
    sample->cells_seen += block->cells;
    if (sample->wants_block && block->count) {
        block->names.size = block->excerpts.size = 0;
        keep_block(sample, block);
        keep_block(sample, &sample->mixtures);
        documents_clear(&sample->mixtures);
    }
    sample->wants_block =
        random_fraction(0, sample->blocks_seen++) * (double)sample->cells_seen <= SAMPLE_CELLS;
}
