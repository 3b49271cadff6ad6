// The table "topic stability", which has each topic's mean likeness to its matches in other fits.
#ifndef TTS_FORMAT_STABILITY_H
#define TTS_FORMAT_STABILITY_H

#include "base/names.h"
#include "io/output.h"

void put_stability(Output *output, double stability); // as one cell of any table
void stability_write(Output *output, const double *stability, const Names *topics);

// The figure of each of the topics, by its name, with an error if the table lacks it. NA is read
// as NaN. A run folder stands for its table. The caller frees the result.
double *stability_read(const char *path, const Names *topics);

// The same if `path` is a run folder that has the table, and otherwise NULL.
double *stability_of_run(const char *path, const Names *topics);

#endif
