// Documents from users' files, as chunks of lines: one line for each document.
#ifndef TTS_TEXT_SOURCES_SOURCE_H
#define TTS_TEXT_SOURCES_SOURCE_H

#include "base/buffer.h"
#include "text/sources/options.h"

typedef struct TextSource TextSource;

// Both are borrowed.
TextSource *text_source_open(const TextList *paths, const TextOptions *options);
void text_source_close(TextSource *source);

// Replaces `chunk`, padded as lines_next_chunk pads it, and `names`, which gets a terminated name
// for each document or, if they go by number, nothing. False after the last chunk.
bool text_source_next(TextSource *source, Buffer *chunk, Buffer *names);

#endif
