// Replaces parts of a chunk of text, from left to right. The chunk is copied only if a part is
// replaced, so a step of cleaning that finds nothing costs only its search.
#ifndef TTS_TEXT_TOKENS_REWRITE_H
#define TTS_TEXT_TOKENS_REWRITE_H

#include <stdbool.h>

#include "base/buffer.h"

typedef struct {
    const char *first, *end; // the chunk: whole lines, padded as lines_next_chunk pads them
    const char *copied;      // what lies before this has been copied or replaced
    Buffer *result;
} Rewrite;

// The part begins no earlier than `copied`, is not empty, and holds no line feed.
static inline void replace_part(Rewrite *text, const char *start, const char *end,
                                const char *replacement) {
    buffer_add(text->result, text->copied, (size_t)(start - text->copied));
    buffer_add_text(text->result, replacement);
    text->copied = end;
}

// The next such byte from `at` on, or NULL.
static inline const char *find_byte(const Rewrite *text, const char *at, char byte) {
    return memchr(at, byte, (size_t)(text->end - at));
}

// White space within a document.
static inline bool is_gap(char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r' && byte != '\n');
}

static inline const char *skip_gap(const char *at) {
    while (is_gap(*at))
        at++;
    return at;
}

#endif
