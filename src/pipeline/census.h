// What has to be known of the documents between counting and fitting.
#ifndef TTS_PIPELINE_CENSUS_H
#define TTS_PIPELINE_CENSUS_H

#include "pipeline/request.h"

// Stops with an error if the report could not read its labels, or, unless `counts` is NULL, could
// not match them to the documents in that file.
void check_labels(const Request *request, const char *counts);

// The number of documents in each shard, which the caller frees. The result is NULL if the shards
// cannot be weighed apart, because only a reader of them all can make their names distinct.
uint64_t *measure_shards(const char *work, size_t count);

#endif
