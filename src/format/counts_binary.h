// The binary form of counts, as tts-formats(5) lays it out.
#ifndef TTS_FORMAT_COUNTS_BINARY_H
#define TTS_FORMAT_COUNTS_BINARY_H

#include "base/names.h"
#include "io/bytes.h"
#include "io/output.h"
#include "model/documents.h"
#include "model/stream_header.h"

// The end marker. `length` sums the documents' lengths before thresholding.
typedef struct {
    uint64_t documents, words, cells, length;
} CountsTotals;

// One stream being read or written. Start from {0}.
typedef struct {
    CountsTotals totals;
    size_t entries_written, reading_written;
    bool started;
    bool skips_excerpts; // a reader may set this
    Buffer payload;
    Buffer excerpts; // read, and waiting for their block
} BinaryCounts;

// Writes the words and the entries of the header that are new since the last call, and then the
// block. A NULL block ends the stream and frees `stream`.
void binary_counts_write(BinaryCounts *stream, Output *output, const Names *words,
                         const StreamHeader *header, const Documents *block);

// Reads up to and including the next block of documents, adding to `words` and `header` on the
// way. Returns false at the end marker, having checked it and freed `stream`.
bool binary_counts_read(BinaryCounts *stream, Input *input, Names *words, StreamHeader *header,
                        Documents *block);

#endif
