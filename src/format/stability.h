// The table "topic stability", which has each topic's mean likeness to its matches in other fits.
#ifndef TTS_FORMAT_STABILITY_H
#define TTS_FORMAT_STABILITY_H

#include "io/output.h"

void put_stability(Output *output, double stability); // as one cell of any table
void stability_write(Output *output, const double *stability, size_t K);

// The figure of each of K topics, with an error unless the table has just those topics. NA is read
// as NaN. A run folder stands for its table. The caller frees the result.
double *stability_read(const char *path, size_t K);

// The same if `path` is a run folder that has the table, and otherwise NULL.
double *stability_of_run(const char *path, size_t K);

#endif
