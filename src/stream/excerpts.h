// The start of each document's text, as tts-count --excerpts keeps it inside binary counts.
#ifndef TTS_STREAM_EXCERPTS_H
#define TTS_STREAM_EXCERPTS_H

#include <stdbool.h>
#include <stdint.h>

// The strings are valid UTF-8, and last until the visitor returns.
typedef struct {
    uint64_t number; // from 1
    const char *name;
    uint64_t length;  // in tokens
    const char *text; // "" if none was kept; it ends in an ellipsis if the document goes on
} Excerpt;

typedef void ExcerptVisitor(void *context, const Excerpt *excerpt);

// Visits every document of the counts, in order, and returns whether any had its text. In a large
// corpus only some have. The text is the user's, and may hold any character but ASCII's controls.
bool visit_excerpts(const char *counts_path, ExcerptVisitor *visit, void *context);

#endif
