// Loads counts into a corpus. Under MPI the files of counts, the shards, are dealt among the ranks,
// which then agree on the words' numbers. With one rank there is nothing to deal or to agree on.
#ifndef TTS_FORMAT_CORPUS_LOAD_H
#define TTS_FORMAT_CORPUS_LOAD_H

#include "format/counts.h"
#include "model/corpus.h"

// Opens this rank's share of the files: file i goes to rank i modulo their number. Reorders
// `paths`, and borrows it.
CountsReader *open_own_shards(TextList *paths);

// Collective, once the counts are read: gives every rank's reader the words of all, in one order,
// and their history. Returns the new number of each old word, which the caller frees.
uint32_t *agree_on_words(CountsReader *reader);

// Where this rank writes: to `path` with its number in place of "%r"; or, if there is none, the
// first rank to `path` and the others nowhere. The caller frees the result, which may be NULL.
char *own_output_path(const char *path);

// Reads the counts to their end. Words keep the reader's numbers. Past `budget` bytes, documents
// go to a spool.
Corpus *corpus_load(CountsReader *reader, uint64_t budget);

#endif
