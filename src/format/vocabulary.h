// The vocabulary stream, of word, count and documents; and the lists of words that users give in
// its place.
#ifndef TTS_FORMAT_VOCABULARY_H
#define TTS_FORMAT_VOCABULARY_H

#include "base/names.h"
#include "io/output.h"
#include "model/documents.h"
#include "model/stream_header.h"

// Appends each entry of a list of stop words, with a terminator. The list is one of our
// vocabularies, a word a line, or a table from R, pandas or a spreadsheet. A line may hold several
// words, and a comment after "# " or Snowball's "|".
void read_stop_list(const char *path, Buffer *entries);

// Writes the `count` words whose numbers are in `order`.
void vocabulary_write(Output *output, const StreamHeader *header, const Names *words,
                      const WordTotals *totals, const uint32_t *order, size_t count);

// Adds the words of a vocabulary, or of any list, to `words`, and its commands to `history`.
// `folds` folds their case, for a text that is folded.
void vocabulary_read(const char *path, bool folds, Names *words, StreamHeader *history);

#endif
