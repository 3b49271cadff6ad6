#include "estimate/weights/fitted_weights.h"

#include "base/memory.h"
#include "estimate/tuning.h"
#include "numeric/vector.h"

DocumentModel fitted_model(const FloatTopics *topics, const DocumentRule *rule) {
    DocumentModel model = {topics->kernel, topics->table, .leaves_out = rule->leaves_out,
                           .response_share = (float)rule->response_share};
    for (size_t k = 0; k < topics->kernel.K; k++) {
        model.inverse_sums[k] = 1;
        model.pseudo_counts[k] = (float)rule->pseudo_counts[k];
    }
    return model;
}

bool fitted_weights(const DocumentModel *model, const SparseDocument *document, double *weights) {
    _Alignas(64) float tokens[MOST_WIDTH];
    DocumentState *state = reallocate(NULL, document_state_floats(&model->kernel), sizeof(float));
    bool converged =
        solve_document(model, document, state, MOST_FITTED_STEPS, FITTED_TOLERANCE, tokens);
    for (size_t k = 0; k < model->kernel.K; k++)
        weights[k] = tokens[k];
    vector_normalise(weights, model->kernel.K);
    free(state);
    return converged;
}
