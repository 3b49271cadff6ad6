// Some consecutive documents, as the kernels see them.
#ifndef TTS_NUMERIC_BLOCK_H
#define TTS_NUMERIC_BLOCK_H

#include <stddef.h>
#include <stdint.h>

// Kernels may read this many entries past the last cell; the words there are valid.
enum { BLOCK_PADDING = 32 };

typedef struct {
    size_t documents;
    const uint32_t *starts; // documents + 1 positions among the cells
    const uint32_t *words;
    const float *counts;     // exact to 2^24, and to seven digits beyond
    const uint64_t *lengths; // before any thresholding
    float *state;            // the visitor's own numbers for each document, kept between visits
    size_t index;            // of the block, among those of this process
} Block;

#endif
