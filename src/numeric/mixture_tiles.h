// The steps of mixture.h for a document that takes many of them in a row. Its rows of the topics
// are first copied into tiles, in which each topic's rates for sixteen cells lie side by side. A
// step then works on whole vectors of cells, and never adds across a vector but at its end.
#ifndef TTS_NUMERIC_MIXTURE_TILES_H
#define TTS_NUMERIC_MIXTURE_TILES_H

#include "numeric/mixture.h"

enum { TILE_CELLS = 16 };

// Returns the document's tiles, which the caller frees.
float *tile_document(const SparseDocument *document, const float *topics, size_t width);

// A kernel whose steps take those tiles in place of the topics. They give no credit.
MixtureKernel tiled_kernel(const MixtureKernel *kernel);

#endif
