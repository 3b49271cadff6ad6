// Gives topics new names and places, and merges those that get one name.
#ifndef TTS_MODEL_RENAMING_H
#define TTS_MODEL_RENAMING_H

#include "model/topics.h"

typedef struct {
    size_t K;                     // before
    uint32_t places[MOST_TOPICS]; // of each of those among `names`
    Names names;                  // afterwards; the owner frees them
} Renaming;

static inline bool merges_topics(const Renaming *renaming) {
    return renaming->names.count < renaming->K;
}

// Moves a number for each topic to its new place, and adds those that meet there.
void add_by_place(const Renaming *renaming, const double *before, double *after);

// Merged topics are mixed by their shares, or evenly if those are not known, and their shares and
// pseudo-counts are added. A topic that is not merged keeps its numbers exactly.
void rename_topics(Topics *topics, const Renaming *renaming);

#endif
