// A document's weights by the rule under which the topics were fitted.
#ifndef TTS_ESTIMATE_WEIGHTS_FITTED_WEIGHTS_H
#define TTS_ESTIMATE_WEIGHTS_FITTED_WEIGHTS_H

#include "estimate/weights/document_em.h"
#include "estimate/weights/likelihood_weights.h"
#include "model/topics.h"

// Borrows the topics.
DocumentModel fitted_model(const FloatTopics *topics, const DocumentRule *rule);

// Steps until the weights hardly move, and gives the share of the document's
// tokens in each topic. The prior has a say in where each token goes, but adds nothing of its own,
// which in a short document would drown the tokens. False if it came to its cap of steps first.
bool fitted_weights(const DocumentModel *model, const SparseDocument *document, double *weights);

#endif
