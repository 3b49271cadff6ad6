// Documents from users' files, as chunks of lines: one line for each document.
#ifndef TTS_TEXT_SOURCES_SOURCE_H
#define TTS_TEXT_SOURCES_SOURCE_H

#include "base/buffer.h"
#include "text/sources/options.h"
#include "text/sources/originals.h"
#include "text/sources/other_columns.h"

typedef struct TextSource TextSource;

// Both are borrowed. If it `is_live`, a chunk ends where a pipe pauses.
TextSource *text_source_open(const TextList *paths, const TextOptions *options, bool is_live);
void text_source_close(TextSource *source);

// Before the first chunk, asks that each document get a row in `table`, which may be NULL.
void text_source_fill_table(TextSource *source, OtherColumns *table);

// Replaces `chunk`, padded as lines_next_chunk pads it, and `names`, which gets a terminated name
// for each document or, if they go by number, nothing. False after the last chunk.
bool text_source_next(TextSource *source, Buffer *chunk, Buffer *names);

// The same, and replaces `originals` with the lines that the chunk came from. A source is read by
// only one of the two. The last chunk may have lines and no documents.
bool text_source_next_with_lines(TextSource *source, Buffer *chunk, OriginalLines *originals);

#endif
