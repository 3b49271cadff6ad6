// Reads counts, binary or TSV, a block at a time. Several files, or several binary streams in one
// file, are joined: words are matched by name, numbered documents count on, and a
// document whose name an earlier stream had gets a suffix.
#ifndef TTS_STREAM_COUNTS_READER_H
#define TTS_STREAM_COUNTS_READER_H

#include "base/names.h"
#include "stream/documents.h"
#include "stream/metadata.h"

// What thresholded counts remember of the corpus that they came from.
typedef struct {
    double n, p, N; // documents that were not empty, words that occurred, mean length
    double cutoff;  // the least frequency kept
} Thresholding;

void thresholding_record(const Thresholding *thresholding, Metadata *metadata);

// These fields grow as blocks are read, and are complete after the last.
typedef struct {
    Names words;
    Metadata history;          // the commands of every stream, and how their input was read
    Thresholding thresholding; // p is 0 if the counts are not thresholded
    uint64_t documents;
    bool skips_excerpts; // set it before reading, if the blocks need none
    struct CountsSource *source;
} CountsReader;

// `paths` is borrowed.
CountsReader *counts_open(const char *const *paths, size_t count);

// False after the last block. Read to the end before closing: only there is the input checked.
bool counts_read(CountsReader *reader, Documents *block);

void counts_close(CountsReader *reader);

#endif
