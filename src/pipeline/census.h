// What has to be known of the documents between counting and fitting.
#ifndef TTS_PIPELINE_CENSUS_H
#define TTS_PIPELINE_CENSUS_H

#include "pipeline/recipe.h"

// Stops with an error if the labels or the metadata cannot be read, or lack the column of --by.
void check_tables(const Request *request);

// The same, once the documents are counted and the rows can be matched with them. A column that
// goes by its number in the user's table gets its name, where a stage reads the joined table.
void check_matches(Request *request, const Counted *counted, const char *work);

// Fills `shard_sizes`, unless only a reader of all the shards can make their names distinct.
void measure_shards(Counted *counted, const char *work);

#endif
