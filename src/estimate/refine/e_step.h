// The E step of refinement: one visit to every document, which shares each token among the topics.
// Each document's weights are updated on the spot. What is gathered for the topics and for the
// priors is left for their own updates.
#ifndef TTS_ESTIMATE_REFINE_E_STEP_H
#define TTS_ESTIMATE_REFINE_E_STEP_H

#include "estimate/refine/priors.h"
#include "model/corpus.h"

typedef struct {
    MixtureKernel kernel;
    TopicTable *topics; // its lookahead is read, and its gradient is set
    // The row of each of the corpus's words, where words past the active rows are skipped; or NULL
    // if the corpus has only active words, numbered by their rows.
    const uint32_t *rows;
    Priors priors;
    double corpus_tokens; // from which the topics' table has its frequencies
    double tested_share;  // of the documents, from which tokens may be held out

    // If not 0, each document first finds its weights afresh, in up to so many steps. The corpus
    // then need have no room for them.
    size_t weight_steps;
    float momentum;
    bool rewinds;          // forget the weights of the last pass, which lowered the objective
    bool holds_out;        // keep some tokens out of the fit, the same ones each time
    bool tests_priors;     // gather the statistics for new priors
    bool restores_repeats; // take each document's words in their true proportions
} EStep;

typedef struct {
    double likelihood, log_prior; // at the lookahead; the prior is that of the weights
    double *topic_tokens;         // K
    PriorStatistics statistics;
    double *sums; // holds them all; the caller frees it
} EStepResult;

// What the corpus keeps for document i of a block.
static inline DocumentState *state_at(const Block *block, const EStep *step, size_t i) {
    return (DocumentState *)(block->state + i * document_state_floats(&step->kernel));
}

// A block's cells with their words numbered by rows, and the counts of inactive words cleared.
Cells active_cells(const Block *block, const EStep *step);
SparseDocument document_at(const Block *block, const EStep *step, Cells cells, size_t i);

// Whether the document is in the tested share, which depends on its words alone.
bool is_tested(const EStep *step, const SparseDocument *document);

// Finds each document's weights afresh, with the topics fixed. It must come before the first step.
void solve_documents(Corpus *corpus, const EStep *step, size_t most_steps);

EStepResult e_step(Corpus *corpus, const EStep *step);

#endif
