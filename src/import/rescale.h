// Values that are not counts, and that --depth or --round is to make counts. Rows are documents.
#ifndef TTS_IMPORT_RESCALE_H
#define TTS_IMPORT_RESCALE_H

#include "import/grid/grid.h"

// Stops if the values are log(1 + x) of scaled counts, which no scaling or rounding makes counts.
void refuse_logarithms(Grid *grid);

void scale_to_depth(Grid *grid);

// The rounding itself is done as the counts are handed out.
void account_for_rounding(Grid *grid);

#endif
