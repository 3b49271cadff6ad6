// How the cells of the parents in a tree of lines compare with the sums of their children's.
#ifndef TTS_IMPORT_PARENT_SUMS_H
#define TTS_IMPORT_PARENT_SUMS_H

#include "import/side.h"

typedef struct {
    size_t cells, equal, bounding;
    double bits; // of evidence, from those that are equal
} Agreement;

// `parents` has each line's parent, or NO_NAME.
Agreement compare_with_children(const Side *side, const uint32_t *parents, const bool *is_parent);

#endif
