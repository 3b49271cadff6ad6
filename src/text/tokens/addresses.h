// Finds web and mail addresses in prose, and HTML entities, which may lie inside them.
#ifndef TTS_TEXT_TOKENS_ADDRESSES_H
#define TTS_TEXT_TOKENS_ADDRESSES_H

#include "text/tokens/rewrite.h"

// An address becomes a comma, and an entity is spelled out. Returns how many addresses there were.
size_t replace_addresses_and_entities(Rewrite *text);

#endif
