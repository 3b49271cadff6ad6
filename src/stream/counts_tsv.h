// Counts as rows of doc, word, count. What rows cannot say (an empty document, or a length from
// before thresholding) goes in "# document: POSITION LENGTH NAME" lines above the header.
#ifndef TTS_STREAM_COUNTS_TSV_H
#define TTS_STREAM_COUNTS_TSV_H

#include "stream/count_matrix.h"
#include "stream/document_spool.h"
#include "stream/table_reader.h"
#include "stream/table_writer.h"

typedef struct {
    CountMatrix matrix;
    uint64_t *lengths; // as declared; 0 where none was
    Metadata metadata;
} TsvCounts;

// Reads all of the input, since rows come in any order, and closes it.
void tsv_counts_read(TsvCounts *counts, Input *input);
bool tsv_counts_next(TsvCounts *counts, Documents *block);
void tsv_counts_free(TsvCounts *counts);

void tsv_counts_write(Output *output, const Names *words, const Metadata *metadata,
                      DocumentSpool *documents);

#endif
