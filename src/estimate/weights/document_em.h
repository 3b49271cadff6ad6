// EM for the weights of one document, with the topics fixed and under a Dirichlet prior. Refinement
// and tts-infer both go through it, so that they agree.
//
// The plain step shares each token among the topics by w_k A_jk, where the weights w are the
// document's tokens in each topic plus the prior's pseudo-counts. A token then helps to set the
// weights that share it out, and in a short document it mostly confirms itself. The left-out step
// takes the token's own share out of the weights first, as a collapsed sampler does.
//
// Without that token the others would shift too, the more so the less each one says about its
// topic. Ignoring this makes the topics too extreme, by an amount that more documents do not
// lessen. So the share is taken out several times over: by the response, which is the variance of
// the weights given the words over their variance given each token's topic. That is a linear
// approximation, and it is faded out in documents too short for it to hold.
#ifndef TTS_ESTIMATE_WEIGHTS_DOCUMENT_EM_H
#define TTS_ESTIMATE_WEIGHTS_DOCUMENT_EM_H

#include <stdbool.h>

#include "numeric/mixture.h"

// The topics and the prior. The rows are zero past K.
typedef struct {
    MixtureKernel kernel;
    const float *topics;
    float inverse_sums[MOST_WIDTH]; // one over the sum of each column of the topics
    float pseudo_counts[MOST_WIDTH];
    float left_out;       // how much of its share is taken out, from 0 for the plain step to 1
    float response_share; // how much of the response is applied, from 0 to 1
} DocumentModel;

// What a document remembers between steps.
typedef struct {
    float mass;      // its tokens and the pseudo-counts, added up
    float multiple;  // how many times over a token's share is taken out
    float weights[]; // a row that sums to 1, and then the same from one step earlier
} DocumentState;

static inline size_t document_state_floats(const MixtureKernel *kernel) {
    return sizeof(DocumentState) / sizeof(float) + 2 * kernel->width;
}

typedef struct {
    double likelihood; // where the step was taken
    // Only the left-out step sets these two.
    float concentration; // the expected sum of the squared weights
    float linearity;     // how well the approximation holds, from 0 to 1
} StepResult;

// Takes a step from the state's weights with this momentum. Sets the row `lookahead` to the weights
// at which it was taken, and the row `tokens` to the document's tokens in each topic. Adds to
// `topic_gradient` as the kernels do, unless it is NULL. The state must come from solve_document.
StepResult step_document(const DocumentModel *model, const SparseDocument *document,
                         DocumentState *state, float momentum, float *lookahead, float *tokens,
                         float *topic_gradient);

// Starts from equal weights, and goes on until a step moves the weights by less than `tolerance` in
// all. Returns false if `most_steps` were not enough.
bool solve_document(const DocumentModel *model, const SparseDocument *document,
                    DocumentState *state, size_t most_steps, float tolerance, float *tokens);

#endif
