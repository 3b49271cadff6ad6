// Puts spaces between the words of Chinese, Japanese, Thai and its kin, where ICU's dictionaries
// find them. ICU is loaded only when such text is met. One segmenter serves one thread.
#ifndef TTS_TEXT_TOKENS_SEGMENTER_H
#define TTS_TEXT_TOKENS_SEGMENTER_H

#include <stdbool.h>

#include "base/buffer.h"

// {0} is ready.
typedef struct {
    struct UBreakIterator *breaks;
    struct UText *text;
} Segmenter;

// If a line of the chunk needs it, fills `spaced` with a copy that has the same lines and no
// padding, and returns true. A line that has spaces between its words already is left as it is.
bool segment_chunk(Segmenter *segmenter, const Buffer *chunk, Buffer *spaced);

// Appends the words of one run of unspaced letters, with a space on either side of each.
void segment_run(Segmenter *segmenter, const char *run, size_t size, Buffer *spaced);

void segmenter_free(Segmenter *segmenter);

#endif
