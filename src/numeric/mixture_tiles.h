// The E step of a mixture of topics, for a document that takes many steps in a row. Its rows of the
// topics are first copied into tiles, in which each topic's rates for sixteen cells lie side by
// side. A step then works on whole vectors of cells, and never adds across a vector but at its end.
#ifndef TTS_NUMERIC_MIXTURE_TILES_H
#define TTS_NUMERIC_MIXTURE_TILES_H

#include "numeric/mixture.h"

enum { TILE_CELLS = 16 };

typedef struct {
    MixtureKernel kernel;
    size_t size;   // cells
    float *lines;  // the caller frees this
    float *joints; // room for a step to work in, which goes with the lines
    float concentration;
} Tiles;

Tiles tile_document(const SparseDocument *document, const float *topics,
                    const MixtureKernel *kernel);

// Sets the row `tokens` to the document's tokens in each topic: by the left-out step, or if `rule`
// is NULL by the plain one. Sets the row `squares` to the sum over tokens of their squared shares
// in each topic. Only the plain step can do without that row, and is then twice as quick.
void tiled_step(const Tiles *tiles, const float *weights, const LeaveOut *rule, float *tokens,
                float *squares);

#endif
