#include "estimate/weights/methods.h"

#include <math.h>

#include "base/memory.h"
#include "base/threads.h"
#include "estimate/tuning.h"
#include "numeric/matrix.h"

FloatTopics float_topics(const Matrix *probabilities) {
    MixtureKernel kernel = mixture_kernel(probabilities->columns, cpu_level());
    float *table = allocate_aligned_unzeroed(probabilities->rows * kernel.width, sizeof *table);
#pragma omp parallel for num_threads(thread_count())
    for (size_t j = 0; j < probabilities->rows; j++)
        for (size_t k = 0; k < kernel.width; k++) {
            double probability = k < kernel.K ? matrix_row(probabilities, j)[k] : 0;
            table[j * kernel.width + k] =
                probability > 0
                    ? (float)(probability > LEAST_PROBABILITY ? probability : LEAST_PROBABILITY)
                    : 0;
        }
    return (FloatTopics){kernel, table};
}

// Turns the gradient into the factors by which EM multiplies the weights, and returns the greatest.
VECTORISED static float to_factors(float *restrict weight_gradient, const float *restrict weights,
                                   size_t K, float prior) {
    float total = 0, greatest = 0;
#pragma omp simd reduction(+ : total) reduction(max : greatest)
    for (size_t k = 0; k < K; k++) {
        weight_gradient[k] += prior / weights[k];
        total += weight_gradient[k] * weights[k];
        greatest = weight_gradient[k] > greatest ? weight_gradient[k] : greatest;
    }
    for (size_t k = 0; k < K; k++)
        weight_gradient[k] /= total;
    return greatest / total;
}

// Takes the step from `lookahead` into `now`, and moves `lookahead` on by momentum. Returns the
// slope of the objective along the move, which is negative once momentum has overshot.
VECTORISED static float advance(float *restrict lookahead, float *restrict now,
                                const float *restrict factors, size_t K, float momentum) {
    float slope = 0, total = 0;
#pragma omp simd reduction(+ : slope)
    for (size_t k = 0; k < K; k++)
        slope += (factors[k] - 1) * (lookahead[k] * factors[k] - now[k]);
    momentum = slope < 0 ? 0 : momentum;
#pragma omp simd reduction(+ : total)
    for (size_t k = 0; k < K; k++) {
        float fresh = lookahead[k] * factors[k], ahead = with_momentum(fresh, now[k], momentum);
        now[k] = fresh;
        total += lookahead[k] = ahead > LEAST_WEIGHT ? ahead : LEAST_WEIGHT;
    }
    for (size_t k = 0; k < K; k++)
        lookahead[k] /= total;
    return slope;
}

// Plain steps never stop early. Returns whether it converged.
static bool take_steps(const FloatTopics *topics, const SparseDocument *document, float prior,
                       size_t steps, bool plain, double *weights) {
    _Alignas(64) float lookahead[MOST_WIDTH], now[MOST_WIDTH], factors[MOST_WIDTH];
    size_t K = topics->kernel.K, width = topics->kernel.width;
    for (size_t k = 0; k < K; k++)
        now[k] = lookahead[k] = 1 / (float)K;
    memset(lookahead + K, 0, (width - K) * sizeof *lookahead);
    bool converged = false;
    float streak = 0;
    for (size_t step = 0; step < steps && !converged; step++) {
        topics->kernel.step(document, topics->table, width, lookahead, factors, NULL);
        converged = to_factors(factors, lookahead, K, prior) < 1 + LIKELIHOOD_TOLERANCE && !plain;
        float slope = advance(lookahead, now, factors, K, plain ? 0 : momentum_after(streak));
        streak = slope < 0 ? 0 : streak + 1;
    }
    for (size_t k = 0; k < K; k++)
        weights[k] = prior == 0 && is_negligible_weight(now[k]) ? 0 : now[k];
    vector_normalise(weights, K);
    return converged;
}

bool likelihood_weights(const FloatTopics *topics, const SparseDocument *document, double prior,
                        double *weights) {
    return take_steps(topics, document, (float)prior, MOST_LIKELIHOOD_STEPS, false, weights);
}

void stepped_weights(const FloatTopics *topics, const SparseDocument *document, double prior,
                     size_t steps, double *weights) {
    take_steps(topics, document, (float)prior, steps, true, weights);
}

DocumentModel fitted_model(const FloatTopics *topics, const DocumentRule *rule) {
    DocumentModel model = {topics->kernel, topics->table, .left_out = (float)rule->left_out,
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

LeastSquares least_squares_new(const Matrix *probabilities, const double *frequencies) {
    size_t K = probabilities->columns;
    LeastSquares problem = {matrix_copy(probabilities), matrix_new(K, K)};
    for (size_t j = 0; j < probabilities->rows; j++) {
        double *row = matrix_row(&problem.scaled, j);
        vector_scale(row, frequencies[j] > 0 ? 1 / frequencies[j] : 0, K);
        for (size_t k = 0; k < K; k++)
            vector_add_scaled(matrix_row(&problem.normal, k), row[k], matrix_row(probabilities, j),
                              K);
    }
    return problem;
}

void least_squares_free(LeastSquares *problem) {
    matrix_free(&problem->scaled);
    matrix_free(&problem->normal);
}

bool least_squares_weights(const LeastSquares *problem, const SparseDocument *document,
                           double length, double *weights) {
    size_t K = problem->normal.rows;
    double descent[MOST_WIDTH], moved = 1; // minus half the gradient
    vector_fill(descent, 0, K);
    vector_fill(weights, 0, K);
    for (size_t i = 0; i < document->size; i++)
        vector_add_scaled(descent, document->counts[i] / length,
                          matrix_row(&problem->scaled, document->words[i]), K);
    for (size_t sweep = 0; sweep < MOST_LEAST_SQUARES_SWEEPS && moved > LEAST_SQUARES_TOLERANCE;
         sweep++) {
        moved = 0;
        for (size_t k = 0; k < K; k++) {
            const double *row = matrix_row(&problem->normal, k);
            double step =
                row[k] > 0 ? fmax(-weights[k], fmin(1 - weights[k], descent[k] / row[k])) : 0;
            if (step == 0)
                continue;
            weights[k] += step;
            vector_add_scaled(descent, -step, row, K);
            moved = fmax(moved, fabs(step));
        }
    }
    if (vector_normalise(weights, K) == 0)
        vector_fill(weights, NAN, K);
    return moved <= LEAST_SQUARES_TOLERANCE;
}
