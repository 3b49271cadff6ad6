// Ends the refinement of a very large corpus with one reading of it, where EM would take ten.
// Passes over a sample stand in for the rest (Chen, Zhu, Teh and Zhang, "Stochastic EM with
// variance reduction", 2018).
//
// The sample gives each topic somewhat other tokens than the whole corpus would. That error hardly
// changes as the topics move, so it is measured once, and taken out of every later pass: a control
// variate. Only the way in which the tokens follow the topics is then still the sample's. A word
// with few tokens there shows that badly, so it stays nearer to what the whole corpus gave it.
#ifndef TTS_ESTIMATE_REFINE_VARIANCE_REDUCTION_H
#define TTS_ESTIMATE_REFINE_VARIANCE_REDUCTION_H

#include "estimate/refine/em.h"

// Whether it is worth trying, once EM has converged on the last sample. `frequent_words` is the
// number of words that hold most of the tokens.
bool suits_variance_reduction(const Em *em, size_t frequent_words);

// EM must be on a new sample: the topics have fitted the noise of the old one, which would seem to
// pull them back. Returns true if the topics are done, for every word. Returns false if they moved
// too far for the sample to be trusted, and should go on to the whole corpus.
bool finish_by_variance_reduction(Em *em, const Sample *whole);

#endif
