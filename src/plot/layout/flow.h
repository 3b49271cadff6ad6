// The layout of a flow diagram, for tts-plot and for the report alike. Each fit is a column with a
// bar for each topic, and ribbons show how much of a topic goes to each topic of the next fit.
// Heights run downwards from 0, and the bars of a column have a mass of 1 in all.
#ifndef TTS_PLOT_LAYOUT_FLOW_H
#define TTS_PLOT_LAYOUT_FLOW_H

#include "numeric/matrix.h"

// The gaps between the bars of a column add up to this.
#define FLOW_GAPS 0.3

typedef struct {
    uint32_t from, to; // a topic of the column before, and one of this column
    double width;
    double start, end; // the heights of its upper edge at those two bars
} Ribbon;

typedef struct {
    size_t K;
    double *masses, *tops; // of each topic's bar
    uint32_t *order;       // the topics, from the top down
    Ribbon *ribbons;       // that come in and are wide enough to show, in the order of drawing
    size_t ribbon_count;
} FlowColumn;

// `weights` has a row for each topic of the column `before`, and a column for each of the K. Both
// are NULL for the first column.
FlowColumn flow_column_new(const double *masses, size_t K, const FlowColumn *before,
                           const Matrix *weights);
void flow_column_free(FlowColumn *column);

#endif
