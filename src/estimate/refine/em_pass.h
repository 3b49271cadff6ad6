// One pass of EM over the documents: the E step, and the M step for the documents' weights, which
// have a Dirichlet pseudo-count a_k for each topic.
#ifndef TTS_ESTIMATE_REFINE_EM_PASS_H
#define TTS_ESTIMATE_REFINE_EM_PASS_H

#include "corpus/corpus.h"
#include "estimate/refine/priors.h"

typedef struct {
    MixtureKernel kernel;
    TopicTable *topics;
    const uint32_t *rows; // for each of the corpus's words; past the active rows, it is skipped
    Priors priors;
    double tokens; // of the active words

    float momentum;
    bool rewinds;      // forget the weights of the last pass, which lowered the objective
    bool fits_topics;  // gather the credit for an M step
    bool holds_out;    // leave a sixteenth of the tokens out, the same ones each time
    bool tests_priors; // gather the evidence for new priors
} EmPass;

typedef struct {
    double likelihood, log_prior; // where the E step was taken; the prior is that of the weights
    double *topic_tokens;         // K
    Evidence evidence;
    double *sums; // holds them all; the caller frees it
} PassResult;

// Each document's state is two rows: its weights, and those of the pass before.
static inline size_t em_state_width(const MixtureKernel *kernel) {
    return 2 * kernel->width;
}

PassResult run_em_pass(Corpus *corpus, const EmPass *pass);

#endif
