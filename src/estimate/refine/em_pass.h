// One pass of EM over the documents. It shares each token among the topics (the E step) and updates
// each document's weights. What it gathers for the topics is left for their own update.
#ifndef TTS_ESTIMATE_REFINE_EM_PASS_H
#define TTS_ESTIMATE_REFINE_EM_PASS_H

#include "estimate/refine/priors.h"
#include "model/corpus.h"
#include "numeric/matrix.h"

typedef struct {
    MixtureKernel kernel;
    TopicTable *topics;
    // The row of each of the corpus's words, where words past the active rows are skipped; or NULL
    // if the corpus has only active words, numbered by their rows.
    const uint32_t *rows;
    Priors priors;
    double corpus_tokens; // from which the topics' table has its frequencies
    double tested_share;  // of the documents, from which tokens may be held out

    // If not 0, each document first finds its weights afresh, in up to so many steps. The corpus
    // then need have no room for them.
    size_t settling_steps;
    float momentum;
    bool rewinds;      // forget the weights of the last pass, which lowered the objective
    bool holds_out;    // leave a sixteenth of the tokens out, the same ones each time
    bool tests_priors; // gather the evidence for new priors
} EmPass;

typedef struct {
    double likelihood, log_prior; // where the E step was taken; the prior is that of the weights
    double *topic_tokens;         // K
    Evidence evidence;
    double *sums; // holds them all; the caller frees it
} PassResult;

// Fits each document's weights afresh, with the topics fixed. It must come before the first pass.
void settle_documents(Corpus *corpus, const EmPass *pass, size_t most_steps);

PassResult run_em_pass(Corpus *corpus, const EmPass *pass);

// How much each pair of topics is mixed within documents, by their weights after the last pass: the
// sum over documents of the entropy of the choice between the two, times their tokens there. Each
// pair is in the row of its later topic.
Matrix mixing_in_documents(Corpus *corpus, const EmPass *pass);

#endif
