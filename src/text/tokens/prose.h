// Prepares a chunk of prose for cutting into tokens, by the steps that must see more than one token
// at once. It drops attachments, tags and addresses, spells out HTML entities, mends broken words,
// gives letters their usual width, and puts spaces between the words of scripts that have none.
#ifndef TTS_TEXT_TOKENS_PROSE_H
#define TTS_TEXT_TOKENS_PROSE_H

#include "text/tokens/segmenter.h"
#include "text/tokens/word_rules.h"

// For one thread. {0} is ready.
typedef struct {
    Segmenter segmenter;
    Buffer copies[2];                                    // each step reads one and writes the other
    uint64_t attachments, tags, addresses, broken_words; // dropped or mended so far
} ProseCleaner;

// The chunk itself if it needs nothing, or else a copy that lasts until the next call. Both are
// padded as lines_next_chunk pads them, and have the same lines.
const Buffer *prepare_chunk(ProseCleaner *cleaner, const WordRules *rules, const Buffer *chunk);

void prose_cleaner_free(ProseCleaner *cleaner);

#endif
