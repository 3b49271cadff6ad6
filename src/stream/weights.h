// The weights stream: each document's share of each topic. NaN stands for NA, in a whole row.
#ifndef TTS_STREAM_WEIGHTS_H
#define TTS_STREAM_WEIGHTS_H

#include "numeric/matrix.h"
#include "stream/documents.h"
#include "stream/output.h"
#include "stream/table_reader.h"

void weights_begin(Output *output, const Metadata *metadata, size_t K);

// `weights` has a row for each document of the block.
void weights_write(Output *output, const Documents *block, const Matrix *weights);

// For reading a row at a time: there are table->columns - 1 topics, and the name is column 0.
// `path` may be a run folder.
TableReader *weights_open(const char *path);
bool weights_next(TableReader *table, double *weights);

typedef struct {
    Names documents;
    Matrix values;
} Weights;

Weights weights_read(const char *path);
void weights_free(Weights *weights);

#endif
