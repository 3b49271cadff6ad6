// Puts spaces between the words of the scripts that are written without them: Chinese, Japanese,
// Thai and its kin. ICU's dictionaries find the words, and ICU is loaded only when such text is
// met.
#ifndef TTS_TEXT_TOKENS_SEGMENTER_H
#define TTS_TEXT_TOKENS_SEGMENTER_H

#include <stdbool.h>

#include "base/buffer.h"

// How many letters are of those scripts. The text is valid UTF-8.
size_t unspaced_letters(const char *text, size_t size);

// For one thread. {0} is ready.
typedef struct {
    struct UBreakIterator *breaks;
    struct UText *text;
} Segmenter;

// If a line of the chunk needs it, fills `spaced` with a copy that has the same lines and no
// padding, and returns true. A line that has spaces between its words already is left as it is.
bool segment_chunk(Segmenter *segmenter, const Buffer *chunk, Buffer *spaced);

// Appends the words of one run of unspaced letters, with a space on either side of each. This and
// segmenter_free are the parts that need ICU.
void segment_run(Segmenter *segmenter, const char *run, size_t size, Buffer *spaced);

void segmenter_free(Segmenter *segmenter);

#endif
