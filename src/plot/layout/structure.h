// What a structure plot shows, for tts-plot and for the report alike. Each group of documents has
// its mean weights and a random sample of its documents, which are drawn as stacked bars. Gathering
// them takes one pass, and little memory.
#ifndef TTS_PLOT_LAYOUT_STRUCTURE_H
#define TTS_PLOT_LAYOUT_STRUCTURE_H

#include "format/weights.h"
#include "table/variable.h"

typedef struct {
    Buffer label;     // empty if the documents are not grouped
    size_t size;      // how many documents it has
    size_t most_bars; // how many of them may be drawn
    size_t first;     // the position of its first document among all
    double *sums;     // of their weights
    double *weights;  // of those drawn, row by row
    Buffer *names;    // of those drawn
} BarGroup;

typedef struct {
    size_t K, documents, without_weights;
    BarGroup *groups;
    size_t group_count;
} Structure;

// One group, with about `bars` documents drawn, to be filled a row at a time. NaN stands for NA.
Structure structure_new(size_t K, size_t bars);
void structure_add(Structure *structure, const char *name, const double *weights);

// How many documents each level has. The caller frees the result.
double *level_sizes(const Variable *by);

// A group for each level of `by`, and one for the documents with none. Of too many levels,
// neighbouring quantities are joined, and the rarer labels go into one group.
Structure structure_by(WeightSpool *weights, const Variable *by, size_t bars);
void structure_free(Structure *structure);

static inline size_t bars_in(const BarGroup *group) {
    return smaller(group->size, group->most_bars);
}

// The bars from left to right: by their main topic, starting with the group's own, and then by its
// weight. The caller frees the result.
uint32_t *bar_order(const BarGroup *group, size_t K);

#endif
