// Cuts the start out of each document's text, for showing it to a person later.
#ifndef TTS_TEXT_EXCERPTS_H
#define TTS_TEXT_EXCERPTS_H

#include <stdint.h>

#include "base/buffer.h"

// Replaces `excerpts` with a terminated one for each line of `chunk`, or with nothing if all would
// be empty. `before` documents precede the chunk: far into a corpus, most get an empty excerpt.
void cut_excerpts(const Buffer *chunk, uint64_t before, Buffer *excerpts);

#endif
