// Hands out documents' weights as their counts stream by, matching them by name.
//
// Weights in the order of the counts, as tts-infer writes them, are read in step with them and are
// never held. At the first name that differs they go into a spool, where any can be looked up.
#ifndef TTS_FORMAT_WEIGHTS_STORE_H
#define TTS_FORMAT_WEIGHTS_STORE_H

#include "base/names.h"
#include "format/weights.h"
#include "model/spool.h"

// Documents' weights, to be read again in any order: in memory if they are few, else in $TMPDIR.

typedef struct {
    size_t K;
    Names documents;
    bool *is_missing; // for each document: its weights are NA
    size_t missing_capacity;
    Spool rows;
    SpoolWindow window;
} WeightSpool;

WeightSpool weight_spool_read(const char *path);
void weight_spool_free(WeightSpool *spool);

// Valid until the next call. Rows that are asked for in their order come fastest.
const double *weight_spool_row(WeightSpool *spool, size_t document);

// NaN stands for NA.
typedef void WeightVisitor(void *context, const char *name, const double *weights);

typedef struct {
    const char *path;
    size_t K;
    TableReader *table; // NULL if the weights were spooled from the start
    WeightSpool spool;  // its K is 0 until it is needed
    size_t rows_read, matched, unmatched;
    double row[MOST_TOPICS];

    WeightVisitor *visit; // if set, it sees each row that is read in order
    void *context;
} WeightFeed;

// `path` is a file, and is borrowed. `spools` is for a caller that needs the spool itself.
WeightFeed weight_feed_open(const char *path, bool spools);
void weight_feed_close(WeightFeed *feed);

// NULL for a document that has no weights. Valid until the next call.
const double *weights_for(WeightFeed *feed, const Document *document);

// Reads the next row into `row`, and returns its name; or NULL after the last.
const char *weight_feed_next(WeightFeed *feed);

#endif
