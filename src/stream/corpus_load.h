// Fills a corpus from counts.
#ifndef TTS_STREAM_CORPUS_LOAD_H
#define TTS_STREAM_CORPUS_LOAD_H

#include "corpus/corpus.h"
#include "stream/counts_reader.h"

// Reads the counts to their end. Words keep the reader's numbers. Past `budget` bytes, documents
// go to a spool.
Corpus *corpus_load(CountsReader *reader, uint64_t budget);

#endif
