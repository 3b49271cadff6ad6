// What a structure plot shows: for each group of documents, its mean weights and a random sample of
// its documents, each of which is drawn as a stacked bar. It takes one pass, and little memory.
#ifndef TTS_PLOT_STRUCTURE_LAYOUT_H
#define TTS_PLOT_STRUCTURE_LAYOUT_H

#include "format/weights_store.h"
#include "table/variable.h"

typedef struct {
    Buffer label;      // empty if the documents are not grouped
    size_t size, room; // documents: in all, and the most to draw
    size_t first;      // the position of the first among all documents
    double *sums;      // of their weights
    double *weights;   // of those drawn, row by row
    Buffer *names;
} BarGroup;

typedef struct {
    size_t K, documents, without_weights;
    BarGroup *groups;
    size_t count;
} Structure;

// One group, with about `bars` documents drawn, to be filled a row at a time. NaN stands for NA.
Structure structure_new(size_t K, size_t bars);
void structure_add(Structure *structure, const char *name, const double *weights);

// A group for each level of `by`, and one for the documents with none. Of too many levels,
// neighbouring quantities are joined, and the rarer labels go into one group.
Structure structure_by(WeightSpool *weights, const Variable *by, size_t bars);
void structure_free(Structure *structure);

static inline size_t bars_in(const BarGroup *group) {
    return smaller(group->size, group->room);
}

#endif
