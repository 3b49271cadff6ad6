// The weights stream: each document's share of each topic. NaN stands for NA, in a whole row. It is
// written a block at a time, and read a row at a time, whole, or through a spool.
#ifndef TTS_FORMAT_WEIGHTS_H
#define TTS_FORMAT_WEIGHTS_H

#include "base/names.h"
#include "estimate/weights/weights.h"
#include "format/counts.h"
#include "format/table_reader.h"
#include "io/output.h"
#include "model/documents.h"
#include "model/spool.h"
#include "numeric/matrix.h"

// `weights` has a row for each document of the block.
void weights_write(Output *output, const Documents *block, const Matrix *weights);

// For reading a row at a time: there are table->columns - 1 topics, and the name is column 0.
// `path` may be a run folder. Here and below, `topics` are the names of the fit's topics, which the
// columns must match and are put in the order of. With NULL or none, they come as they are.
TableReader *weights_open(const char *path, const Names *topics);
bool weights_next(TableReader *table, double *weights);

// For a table that is open already; and a row as it stands, not scaled to sum to 1.
void weights_follow(TableReader *table, const Names *topics);
bool weights_next_unscaled(TableReader *table, double *weights);

typedef struct {
    Names topics, documents;
    Matrix values;
    StreamHeader history; // empty unless they were read from a file
} Weights;

Weights weights_read(const char *path, const Names *topics);
void weights_free(Weights *weights);

// Weighs each document of the reader by the plan, whose sink is ignored, and says how it went. The
// header has the topics' history. It is left out if the reader counts on from earlier documents.
void infer_and_write_weights(Output *output, CountsReader *reader, const Topics *topics,
                             InferPlan plan);

void summarise_inference(const InferSummary *done);

// Documents' weights from a file, without holding them all in memory. A WeightSpool gives the rows
// in any order, and a WeightFeed matches them by name with documents that stream by.

// The first few megabytes of rows stay in memory, and the rest go to $TMPDIR.
typedef struct {
    size_t K;
    Names topics, documents;
    bool *is_missing; // for each document: its weights are NA
    StreamHeader history;
    Spool rows;
    SpoolWindow window;
} WeightSpool;

WeightSpool weight_spool_read(const char *path, const Names *topics);
void weight_spool_free(WeightSpool *spool);

// Valid until the next call. Rows that are asked for in their order come fastest.
const double *weight_spool_row(WeightSpool *spool, size_t document);

// NaN stands for NA.
typedef void WeightVisitor(void *context, const char *name, const double *weights);

// Weights in the order of the documents, as tts-infer writes them, are read in step with them and
// are never held. At the first name that differs, the file is read again into a spool.
typedef struct {
    const char *path;
    size_t K;
    Names topics;
    TableReader *table; // NULL if the weights were spooled from the start
    WeightSpool spool;  // its K is 0 until it is needed
    uint64_t budget;    // the bytes that a spool made later keeps in memory; the caller may set it
    size_t rows_read;
    size_t matched, unmatched; // documents that were asked for and have a row, or have none
    double row[MOST_TOPICS];

    WeightVisitor *visit; // if set, it sees each row that is read in order
    void *context;
} WeightFeed;

// `path` is a file, and is borrowed. `spools` makes the spool at once, for a caller that needs the
// spool itself or whose file may be a pipe.
WeightFeed weight_feed_open(const char *path, const Names *topics, bool spools);
void weight_feed_close(WeightFeed *feed);

// Reads the next row into `row`, and returns its name; or NULL after the last.
const char *weight_feed_next(WeightFeed *feed);

// Both return NULL for a document that has no row, or whose weights are NA. The result is valid
// until the next call.
const double *weights_named(WeightFeed *feed, const char *name);
const double *weights_for(WeightFeed *feed, const Document *document);

// Call it once all documents of the file `counts` have been asked for. Stops with an error if none
// was `usable`, and warns of those that had no row.
void weight_feed_check_matches(const WeightFeed *feed, const char *counts, uint64_t usable);

#endif
