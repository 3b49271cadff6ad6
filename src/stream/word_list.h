// Lists of words, as --vocab and --stop take them: one of our vocabularies, a word a line, or a
// table from R, pandas or a spreadsheet.
#ifndef TTS_STREAM_WORD_LIST_H
#define TTS_STREAM_WORD_LIST_H

#include "stream/metadata.h"

// Appends each entry with a terminator. The commands that made the list, and its phrases, go to
// `history`.
void read_word_list(const char *path, Buffer *entries, Metadata *history);

// The same, but a line may hold several words, and a comment after "# " or Snowball's "|".
void read_stop_list(const char *path, Buffer *entries);

#endif
