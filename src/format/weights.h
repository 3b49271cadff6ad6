// The weights stream: each document's share of each topic. NaN stands for NA, in a whole row.
#ifndef TTS_FORMAT_WEIGHTS_H
#define TTS_FORMAT_WEIGHTS_H

#include "estimate/weights/weights.h"
#include "format/counts.h"
#include "format/table_reader.h"
#include "io/output.h"
#include "model/documents.h"
#include "numeric/matrix.h"

void weights_begin(Output *output, const StreamHeader *header, size_t K);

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

// Weighs each document of the reader by the plan, whose sink is ignored, and says how it went. The
// header has the topics' history. It is left out if the reader counts on from earlier documents.
void write_weights(Output *output, CountsReader *reader, const Topics *topics, InferPlan plan);

#endif
