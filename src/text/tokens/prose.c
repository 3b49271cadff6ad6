#include "text/tokens/prose.h"

#include "io/lines.h"
#include "text/tokens/markup.h"

static const Buffer *padded(Buffer *chunk) {
    memset(buffer_room(chunk, CHUNK_PADDING), 0, CHUNK_PADDING);
    return chunk;
}

const Buffer *prepare_chunk(ProseCleaner *cleaner, const WordRules *rules, const Buffer *chunk) {
    if (!cuts_fully(rules))
        return chunk;
    if (strip_markup(chunk, &cleaner->cleaned, &cleaner->addresses))
        chunk = padded(&cleaner->cleaned);
    if (segment_chunk(&cleaner->segmenter, chunk, &cleaner->spaced))
        chunk = padded(&cleaner->spaced);
    return chunk;
}

void prose_cleaner_free(ProseCleaner *cleaner) {
    segmenter_free(&cleaner->segmenter);
    buffer_free(&cleaner->cleaned);
    buffer_free(&cleaner->spaced);
}
