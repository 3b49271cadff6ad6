// The vocabulary stream: word, count, documents.
#ifndef TTS_STREAM_VOCABULARY_H
#define TTS_STREAM_VOCABULARY_H

#include "base/names.h"
#include "stream/counts_reader.h"
#include "stream/metadata.h"
#include "stream/output.h"

typedef struct {
    uint64_t count, documents;
} WordTally;

// How often each word occurs. {0} is empty.
typedef struct {
    WordTally *words;
    size_t capacity;
    uint64_t documents, empty_documents, cells, tokens;
} Tallies;

// `word_count` is the size of the vocabulary so far.
void tallies_add(Tallies *tallies, const Documents *block, size_t word_count);
Tallies tally_counts(CountsReader *reader); // reads them to their end
void tallies_free(Tallies *tallies);

// Writes the `count` words whose numbers are in `order`.
void vocabulary_write(Output *output, const Metadata *metadata, const Names *words,
                      const Tallies *tallies, const uint32_t *order, size_t count);

// Adds the words of a vocabulary, or of any list, to `words`, and its commands to `history`.
// `folds` folds their case, for a text that is folded.
void vocabulary_read(const char *path, bool folds, Names *words, Metadata *history);

#endif
