// Counts as rows of doc, word, count. What rows cannot say (an empty document, or a length from
// before thresholding) goes in "# document: POSITION LENGTH NAME" lines above the header.
#ifndef TTS_FORMAT_COUNTS_TSV_H
#define TTS_FORMAT_COUNTS_TSV_H

#include "io/bytes.h"
#include "io/output.h"
#include "model/count_matrix.h"
#include "model/documents.h"
#include "model/stream_header.h"

typedef struct {
    CountMatrix matrix;
    uint64_t *lengths; // as declared; 0 where none was
    StreamHeader header;
} TsvCounts;

// Reads all of the input, since rows come in any order, and closes it.
void tsv_counts_read(TsvCounts *counts, Input *input);
bool tsv_counts_next(TsvCounts *counts, Documents *block);
void tsv_counts_free(TsvCounts *counts);

void tsv_counts_write(Output *output, const Names *words, const StreamHeader *header,
                      DocumentSpool *documents);

#endif
