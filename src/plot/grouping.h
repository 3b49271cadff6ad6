// Puts documents in groups by the user's metadata, for the structure plot and the effects.
#ifndef TTS_PLOT_GROUPING_H
#define TTS_PLOT_GROUPING_H

#include "analyse/effects/design.h"

// A document may have several labels, of which the first counts. Given both labels and metadata,
// `by` is a column of the metadata; with no `by`, the labels group the documents.
typedef struct {
    EffectOptions
        effect_options; // its `meta`, `meta_options`, `by`, `step` and `cluster`; each may be NULL
    const char *labels; // or NULL
    char *own_meta;     // the run's meta.tsv, or NULL
    MetadataOptions meta_options; // the user's, with that table
} Grouping;

// Stops if the options contradict each other. Where --by has no table, takes the meta.tsv of
// `input`, which may be a run folder. Returns whether documents are to be grouped.
bool grouping_settle(Grouping *grouping, const char *input);
void grouping_free(Grouping *grouping);

// The groups are the levels of the result's `by`.
ModelFrame group_documents(const Grouping *grouping, const WeightSpool *weights);

#endif
