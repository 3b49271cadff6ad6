// Carries topics' names over to another fit, whose topics may have come out in any order.
#ifndef TTS_ESTIMATE_CONSENSUS_NAMING_H
#define TTS_ESTIMATE_CONSENSUS_NAMING_H

#include "model/renaming.h"

// Gives each topic the name and the place of its match among `named`, which are as many. Warns of a
// user's name that goes to a topic which is little like the one that had it. The caller frees the
// result's names.
Renaming renaming_by_likeness(const Topics *topics, const Topics *named);

// Does that renaming.
void name_by_likeness(Topics *topics, const Topics *named);

// A copy of the topics' words, names and probabilities, to name another fit by; or none, if they
// have their default names.
Topics copy_if_named(const Topics *topics);

#endif
