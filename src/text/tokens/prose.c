#include "text/tokens/prose.h"

#include "io/lines.h"
#include "text/tokens/addresses.h"
#include "text/tokens/attachments.h"
#include "text/tokens/html_tags.h"
#include "text/tokens/typesetting.h"

// Of the cleaner's two buffers, one that does not hold the chunk.
static Buffer *spare_buffer(ProseCleaner *cleaner, const Buffer *chunk) {
    Buffer *spare = &cleaner->copies[chunk == &cleaner->copies[0]];
    spare->size = 0;
    return spare;
}

// Runs one step, and points `chunk` to its result if it changed anything. Returns the step's count.
static size_t apply(size_t (*step)(Rewrite *), ProseCleaner *cleaner, const Buffer **chunk) {
    const char *first = (*chunk)->bytes;
    Rewrite text = {first, first + (*chunk)->size, first, spare_buffer(cleaner, *chunk)};
    size_t count = step(&text);
    if (text.copied > first) {
        buffer_add(text.result, text.copied, (size_t)(text.end - text.copied));
        buffer_pad(text.result, CHUNK_PADDING);
        *chunk = text.result;
    }
    return count;
}

const Buffer *prepare_chunk(ProseCleaner *cleaner, const WordRules *rules, const Buffer *chunk) {
    if (!has_prose_rules(rules, FULL_PROSE) || !chunk->size)
        return chunk;
    // Attachments go first, since their code has bits that look like tags and addresses.
    if (has_prose_rules(rules, CLEANED_PROSE)) {
        cleaner->attachments += apply(drop_attachments, cleaner, &chunk);
        cleaner->tags += apply(drop_tags, cleaner, &chunk);
        cleaner->broken_words += apply(join_broken_words, cleaner, &chunk);
        apply(give_usual_width, cleaner, &chunk);
    }
    cleaner->addresses += apply(replace_addresses_and_entities, cleaner, &chunk);
    Buffer *spaced = spare_buffer(cleaner, chunk);
    if (!segment_chunk(&cleaner->segmenter, chunk, spaced))
        return chunk;
    buffer_pad(spaced, CHUNK_PADDING);
    return spaced;
}

void prose_cleaner_free(ProseCleaner *cleaner) {
    segmenter_free(&cleaner->segmenter);
    buffer_free(&cleaner->copies[0]);
    buffer_free(&cleaner->copies[1]);
}
