// Finds the weights of one document from nothing, with the topics fixed.
//
// EM creeps where tokens are in doubt between topics, and where a topic is fading out. So a long
// document leaps instead. Each topic's tokens are taken to depend on its weight x as a x / (x + b),
// with the height and the slope that the step found, and the weight goes to the fixed point of that
// curve. Anderson's acceleration then accounts for the way in which the topics move each other.
// This takes half the steps of EM with momentum, and ends nearer to the same fixed point.
#ifndef TTS_ESTIMATE_WEIGHTS_SETTLE_H
#define TTS_ESTIMATE_WEIGHTS_SETTLE_H

#include "estimate/weights/document_step.h"

// Starts from equal weights, and goes on until a step moves the weights by less than `tolerance` in
// all. Returns false if `most_steps` were not enough.
bool settle_document(const DocumentModel *model, const SparseDocument *document,
                     DocumentState *state, size_t most_steps, float tolerance, float *tokens);

#endif
