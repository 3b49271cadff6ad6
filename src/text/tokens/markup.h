// Takes out of prose what is no part of its language: web and mail addresses, and HTML's entities.
#ifndef TTS_TEXT_TOKENS_MARKUP_H
#define TTS_TEXT_TOKENS_MARKUP_H

#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"

// If the chunk has any, fills `cleaned` with a copy that has the same lines and no padding, and
// returns true. An address becomes a comma, and is added to `addresses`.
bool strip_markup(const Buffer *chunk, Buffer *cleaned, uint64_t *addresses);

#endif
