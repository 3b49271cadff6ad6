// Learns the concentration α, which says how much documents repeat their words; see
// numeric/fresh_draws.h for the likelihood.
#ifndef TTS_ESTIMATE_REFINE_CONCENTRATION_H
#define TTS_ESTIMATE_REFINE_CONCENTRATION_H

#include "estimate/refine/e_step.h"

// The α under which the tested documents are likeliest, given the topics and their present weights;
// or infinity. With `has_topics` false, each is taken to follow the corpus's frequencies.
double likeliest_concentration(Corpus *corpus, const EStep *step, bool has_topics);

// What a single topic makes of the documents, at the step's α.
typedef struct {
    double likelihood; // as an E step gives it
    double constant;   // what an E step leaves out of the log-likelihood
    double draws;
} SingleTopic;

SingleTopic fit_single_topic(Corpus *corpus, const EStep *step);

#endif
