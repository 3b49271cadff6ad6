#ifndef TTS_IMPORT_CHECKS_RANKS_H
#define TTS_IMPORT_CHECKS_RANKS_H

#include "import/checks/side.h"

typedef struct {
    size_t cells, equal, bounding;
    double bits; // of evidence, from those that are equal
} Agreement;

#endif
