// The list of phrases in the header of a vocabulary or of counts. One entry says that words were
// joined, and then each phrase has one, with a space between its two words.
#ifndef TTS_TEXT_PHRASES_PHRASE_LIST_H
#define TTS_TEXT_PHRASES_PHRASE_LIST_H

#include "base/names.h"
#include "model/stream_header.h"

#define PHRASE_DELIMITER '_'

void begin_phrases(StreamHeader *header);
void record_phrase(StreamHeader *header, const char *first, const char *second);
bool has_phrases(const StreamHeader *header); // even a list of none

// Walks the phrases, from a position of 0. NULL after the last.
const char *next_phrase(const StreamHeader *header, size_t *position);

void copy_phrases(StreamHeader *header, const StreamHeader *from);

// Records the words that are spelled as phrases are, and returns whether there were any.
bool take_phrases_from_words(StreamHeader *header, const Names *words);

#endif
