// Documents' weights, to be read again in any order: in memory if they are few, else in $TMPDIR.
#ifndef TTS_EVALUATE_WEIGHT_SPOOL_H
#define TTS_EVALUATE_WEIGHT_SPOOL_H

#include "base/names.h"
#include "base/spool.h"

typedef struct {
    size_t K;
    Names documents;
    bool *is_missing; // for each document: its weights are NA
    Spool file;
    double *window; // rows `first` to `first + held`
    size_t first, held, room, missing_capacity;
} WeightSpool;

WeightSpool weight_spool_read(const char *path);
void weight_spool_free(WeightSpool *spool);

// Valid until the next call. Rows that are asked for in their order come fastest.
const double *weight_spool_row(WeightSpool *spool, size_t document);

#endif
