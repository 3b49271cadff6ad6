// The recipe: which stages make a fit, in what order, and with what options.
#ifndef TTS_PIPELINE_RECIPE_H
#define TTS_PIPELINE_RECIPE_H

#include "pipeline/improvements.h"
#include "pipeline/inputs.h"
#include "pipeline/stage.h"

// What the steps that read the inputs leave in the work folder, besides counts.gz.
typedef struct {
    const char *whole;  // the counts before any document was dropped
    const char *meta;   // what becomes meta.tsv, or NULL
    const char *labels; // those of --labels, under the documents' names; or NULL
    TextList shards;    // for the ranks
    // Each shard's documents, where the ranks can weigh the shards apart; otherwise NULL. Only
    // counting finds them, and only for shards that are `in_order`.
    uint64_t *shard_sizes;
    bool in_order;
} Counted;

// The steps from the inputs to counts.gz. They settle which stages get the options that depend on
// the kind of input.
Counted plan_reading(Plan *plan, Request *request, const Inputs *inputs);
void counted_free(Counted *counted);

// The steps from there on, for one K.
void plan_fitting(Plan *plan, const Request *request, const Counted *counted);

#endif
