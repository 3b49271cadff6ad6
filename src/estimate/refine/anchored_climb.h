// Ends the refinement of a very large corpus with one reading of it, where a climb would take ten.
//
// Topics that have converged on an eighth of such a corpus are so near the end that a sample shows
// well how the last steps go; see anchor.h. It must be a new sample. The topics have fitted the
// noise of the old one, which would seem to pull them back.
#ifndef TTS_ESTIMATE_REFINE_ANCHORED_CLIMB_H
#define TTS_ESTIMATE_REFINE_ANCHORED_CLIMB_H

#include "estimate/refine/climber.h"

// Whether it is worth trying, once the climber has converged on the last sample. `head` is the
// number of words that hold most of the tokens. Only a fit that leaves tokens out qualifies, since
// the plain one promises an objective that never falls.
bool is_fit_to_anchor(const Climber *climber, size_t head);

// The climber is on a new sample. Returns true if the topics are done, for every word. Returns
// false if they moved too far for the sample to be trusted, and should go on to the whole corpus.
bool climb_anchored(Climber *climber, const Sample *whole, size_t settling_steps);

#endif
