// Finds mistakes in --meta, --labels, --by and --where before the fit, so that the stages which use
// them do not fail after the long work is done. Each check stops with an error.
#ifndef TTS_PIPELINE_METADATA_CHECKS_H
#define TTS_PIPELINE_METADATA_CHECKS_H

#include "pipeline/plan/recipe.h"

// Checks that the tables can be read, and notes in `inputs` how they stand to those.
void check_metadata_tables(Request *request, Inputs *inputs);

// Checks that --by and --where have a table to take their columns from.
void check_column_options(const Request *request, const Inputs *inputs);

// Once the documents are counted, checks that they can be grouped as the report will group them.
// If the report reads a joined table, a column that --by gives by number is given by name instead.
void check_metadata_join(Request *request, const CorpusFiles *corpus, const char *work);

#endif
