#include "estimate/weights/likelihood_weights.h"

#include <math.h>

#include "base/memory.h"
#include "base/threads.h"
#include "numeric/acceleration.h"
#include "numeric/vector.h"

enum { MOST_STEPS = 1000 };

// The floors keep every product clear of denormal numbers, which are a hundred times as slow.
static const float TOLERANCE = 1e-5F, LEAST_WEIGHT = 1e-9F, LEAST_PROBABILITY = 1e-19F;

FloatTopics float_topics(const Matrix *probabilities) {
    MixtureKernel kernel = mixture_kernel(probabilities->columns, cpu_level());
    float *table = reserve_aligned(probabilities->rows * kernel.width, sizeof *table);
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

// Turns `pull` into the factors by which EM multiplies the weights, and returns the greatest.
VECTORISED static float to_factors(float *restrict pull, const float *restrict weights, size_t K,
                                   float prior) {
    float total = 0, greatest = 0;
#pragma omp simd reduction(+ : total) reduction(max : greatest)
    for (size_t k = 0; k < K; k++) {
        pull[k] += prior / weights[k];
        total += pull[k] * weights[k];
        greatest = pull[k] > greatest ? pull[k] : greatest;
    }
    for (size_t k = 0; k < K; k++)
        pull[k] /= total;
    return greatest / total;
}

// Takes the step from `trial` into `now`, and pushes `trial` on beyond it. Returns the slope of the
// objective along the move, which is negative once momentum has overshot.
VECTORISED static float advance(float *restrict trial, float *restrict now,
                                const float *restrict factors, size_t K, float momentum) {
    float slope = 0, total = 0;
#pragma omp simd reduction(+ : slope)
    for (size_t k = 0; k < K; k++)
        slope += (factors[k] - 1) * (trial[k] * factors[k] - now[k]);
    momentum = slope < 0 ? 0 : momentum;
#pragma omp simd reduction(+ : total)
    for (size_t k = 0; k < K; k++) {
        float fresh = trial[k] * factors[k], ahead = pushed_on(fresh, now[k], momentum);
        now[k] = fresh;
        total += trial[k] = ahead > LEAST_WEIGHT ? ahead : LEAST_WEIGHT;
    }
    for (size_t k = 0; k < K; k++)
        trial[k] /= total;
    return slope;
}

// Plain steps never stop early. Returns whether it converged.
static bool climb(const FloatTopics *topics, const SparseDocument *document, float prior,
                  size_t steps, bool plain, double *weights) {
    _Alignas(64) float trial[MOST_WIDTH], now[MOST_WIDTH], factors[MOST_WIDTH];
    size_t K = topics->kernel.K, width = topics->kernel.width;
    for (size_t k = 0; k < K; k++)
        now[k] = trial[k] = 1 / (float)K;
    memset(trial + K, 0, (width - K) * sizeof *trial);
    bool converged = false;
    float run = 0;
    for (size_t step = 0; step < steps && !converged; step++) {
        topics->kernel.step(document, topics->table, width, trial, factors, NULL);
        converged = to_factors(factors, trial, K, prior) < 1 + TOLERANCE && !plain;
        run = advance(trial, now, factors, K, plain ? 0 : momentum_after(run)) < 0 ? 0 : run + 1;
    }
    for (size_t k = 0; k < K; k++)
        weights[k] = prior == 0 && now[k] < 10 * LEAST_WEIGHT ? 0 : now[k];
    vector_normalise(weights, K);
    return converged;
}

bool likelihood_weights(const FloatTopics *topics, const SparseDocument *document, double prior,
                        double *weights) {
    return climb(topics, document, (float)prior, MOST_STEPS, false, weights);
}

void stepped_weights(const FloatTopics *topics, const SparseDocument *document, double prior,
                     size_t steps, double *weights) {
    climb(topics, document, (float)prior, steps, true, weights);
}
