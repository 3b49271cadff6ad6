#include "estimate/vertex/archetypes.h"

#include <math.h>

#include "base/cpu.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/threads.h"
#include "estimate/tuning.h"
#include "numeric/matrix.h"
#include "numeric/simplex.h"

enum { STRIPES = 16 };

// Keeps the step finite for a vertex on which no point has weight.
static const double LEAST_CURVATURE = 1e-9;

// WᵀW, WᵀX and ‖X − W H‖², for some of the points.
typedef struct {
    Matrix squares, products;
    double misfit;
} Moments;

typedef struct {
    Matrix X; // centred
    Matrix W, last_W, H, last_H;
    Corral *corrals; // one for each vertex, so that its projection starts warm
    Moments stripes[STRIPES];
    size_t K;
} Fit;

static double greatest_eigenvalue(const Matrix *symmetric) {
    double *values = allocate(symmetric->rows, sizeof *values);
    Matrix vectors = symmetric_eigenvectors(symmetric, values);
    double greatest = values[0];
    matrix_free(&vectors);
    free(values);
    return greatest;
}

// The greatest curvature of ‖x − w H‖² / 2 in w, whose inverse is the longest safe gradient step.
// As w keeps a sum of 1, only the differences between the vertices count.
static double curvature_in_weights(const Matrix *H) {
    Matrix scatter = matrix_new(H->columns, H->columns), centred = matrix_copy(H);
    free(matrix_centre(&centred));
    for (size_t k = 0; k < H->rows; k++)
        for (size_t c = 0; c < H->columns; c++)
            vector_add_scaled(matrix_row(&scatter, c), matrix_row(&centred, k)[c],
                              matrix_row(&centred, k), H->columns);
    double curvature = greatest_eigenvalue(&scatter);
    matrix_free(&scatter);
    matrix_free(&centred);
    return curvature;
}

// Steps on from `now` in the direction that it came from, and remembers where it was.
static inline void add_momentum(double *now, double *last, double momentum, size_t size) {
    for (size_t i = 0; i < size; i++) {
        double ahead = now[i] + momentum * (now[i] - last[i]);
        last[i] = now[i];
        now[i] = ahead;
    }
}

static inline void find_residual(const Matrix *H, const double *x, const double *w,
                                 double *residual) {
    vector_copy(residual, x, H->columns);
    for (size_t k = 0; k < H->rows; k++)
        if (w[k] != 0)
            vector_add_scaled(residual, -w[k], matrix_row(H, k), H->columns);
}

// Takes a gradient step on the weights of one stripe of the points, projects them back on the
// simplex, and adds up the stripe's moments. The stripes are fixed, so the sums do not depend on
// the number of threads.
VECTORISED static void step_weights(Fit *fit, size_t stripe, const Matrix *steps, double momentum) {
    size_t K = fit->K, size = K - 1;
    Moments *moments = &fit->stripes[stripe];
    double *residual = allocate(size, sizeof *residual), misfit = 0;
    vector_fill(moments->squares.values, 0, K * K);
    vector_fill(moments->products.values, 0, K * size);
    for (size_t i = stripe * fit->X.rows / STRIPES; i < (stripe + 1) * fit->X.rows / STRIPES; i++) {
        const double *x = matrix_row(&fit->X, i);
        double *w = matrix_row(&fit->W, i);
        add_momentum(w, matrix_row(&fit->last_W, i), momentum, K);
        find_residual(&fit->H, x, w, residual);
        for (size_t c = 0; c < size; c++)
            vector_add_scaled(w, residual[c], matrix_row(steps, c), K);
        project_on_simplex(w, K);
        find_residual(&fit->H, x, w, residual);
        misfit += vector_dot(residual, residual, size);
        for (size_t k = 0; k < K; k++) {
            if (w[k] == 0)
                continue;
            vector_add_scaled(matrix_row(&moments->squares, k), w[k], w, K);
            vector_add_scaled(matrix_row(&moments->products, k), w[k], x, size);
        }
    }
    moments->misfit = misfit;
    free(residual);
}

static const Moments *update_weights(Fit *fit, double momentum) {
    size_t K = fit->K;
    Matrix steps = matrix_transposed(&fit->H);
    vector_scale(steps.values, 1 / curvature_in_weights(&fit->H), K * (K - 1));
#pragma omp parallel for schedule(dynamic) num_threads(thread_count())
    for (size_t stripe = 0; stripe < STRIPES; stripe++)
        step_weights(fit, stripe, &steps, momentum);
    Moments *total = fit->stripes;
    for (const Moments *more = total + 1; more < total + STRIPES; more++) {
        vector_add_scaled(total->squares.values, 1, more->squares.values, K * K);
        vector_add_scaled(total->products.values, 1, more->products.values, K * (K - 1));
        total->misfit += more->misfit;
    }
    matrix_free(&steps);
    return total;
}

// Takes a gradient step on each vertex, and then pulls it part of the way back to the hull of the
// points. The sum of row k of WᵀW bounds the curvature for vertex k, which gives every vertex a
// step of its own: a long one where few points pull on it. Returns Σ_k dist(H_k, conv X)².
static double update_vertices(Fit *fit, const Moments *moments, double lambda, double momentum) {
    size_t K = fit->K, size = K - 1;
    add_momentum(fit->H.values, fit->last_H.values, momentum, K * size);
    Matrix from = matrix_copy(&fit->H);
    double *distances = allocate(K, sizeof *distances);
#pragma omp parallel for schedule(dynamic) num_threads(thread_count())
    for (size_t k = 0; k < K; k++) {
        const double *squares = matrix_row(&moments->squares, k);
        double *h = matrix_row(&fit->H, k), curvature = vector_sum(squares, K) + LEAST_CURVATURE;
        vector_add_scaled(h, 1 / curvature, matrix_row(&moments->products, k), size);
        for (size_t l = 0; l < K; l++)
            vector_add_scaled(h, -squares[l] / curvature, matrix_row(&from, l), size);
        double pull = lambda / (lambda + curvature);
        distances[k] = (1 - pull) * (1 - pull) * project_on_hull(&fit->X, h, 0, &fit->corrals[k]);
        vector_add_scaled(h, pull, fit->corrals[k].offset, size);
    }
    double total = vector_sum(distances, K);
    matrix_free(&from);
    free(distances);
    return total;
}

// Returns whether it converged.
static bool descend(Fit *fit, double lambda, size_t iterations) {
    double objective = HUGE_VAL, checkpoint = HUGE_VAL, outside = 0, streak = 0;
    for (size_t step = 1; step <= iterations; step++) {
        double momentum = NESTEROV_MOMENTUM(streak);
        const Moments *moments = update_weights(fit, momentum);
        double now = step > 1 ? moments->misfit + lambda * outside : HUGE_VAL;
        streak = now > objective ? 0 : streak + 1;
        objective = now;
        outside = update_vertices(fit, moments, lambda, streak > 0 ? momentum : 0);
        progress_show("steps", (double)step, (double)iterations);
        if (step % ARCHETYPE_WINDOW)
            continue;
        if (fabs(checkpoint - objective) <= ARCHETYPE_TOLERANCE * ARCHETYPE_WINDOW * objective)
            return true;
        checkpoint = objective;
    }
    return false;
}

static Fit fit_new(const Matrix *points, const Matrix *vertices, double **mean) {
    size_t K = vertices->rows;
    Fit fit = {.X = matrix_copy(points),
               .H = matrix_copy(vertices),
               .corrals = allocate(K, sizeof(Corral)),
               .K = K};
    if (!barycentric_weights(vertices, points, &fit.W))
        fit.W = matrix_new(points->rows, K);
    for (size_t i = 0; i < points->rows; i++)
        project_on_simplex(matrix_row(&fit.W, i), K);
    *mean = matrix_centre(&fit.X);
    for (size_t k = 0; k < K; k++) {
        vector_add_scaled(matrix_row(&fit.H, k), -1, *mean, K - 1);
        fit.corrals[k] = corral_new(K - 1);
    }
    for (size_t s = 0; s < STRIPES; s++)
        fit.stripes[s] = (Moments){matrix_new(K, K), matrix_new(K, K - 1), 0};
    fit.last_W = matrix_copy(&fit.W);
    fit.last_H = matrix_copy(&fit.H);
    return fit;
}

static void fit_free(Fit *fit) {
    Matrix *matrices[] = {&fit->X, &fit->W, &fit->last_W, &fit->H, &fit->last_H};
    for (size_t i = 0; i < COUNT_OF(matrices); i++)
        matrix_free(matrices[i]);
    for (size_t k = 0; k < fit->K; k++)
        corral_free(&fit->corrals[k]);
    for (size_t s = 0; s < STRIPES; s++) {
        matrix_free(&fit->stripes[s].squares);
        matrix_free(&fit->stripes[s].products);
    }
    free(fit->corrals);
}

void fit_archetypes(const Matrix *points, ArchetypePlan *plan, Matrix *vertices) {
    if (plan->lambda == 0)
        plan->lambda = automatic_lambda(points->rows);
    if (vertices->rows == 1)
        return;
    double *mean;
    Fit fit = fit_new(points, vertices, &mean);
    plan->hit_cap = !descend(&fit, plan->lambda, plan->iterations);
    vector_copy(vertices->values, fit.H.values, fit.K * (fit.K - 1));
    for (size_t k = 0; k < fit.K; k++)
        vector_add_scaled(matrix_row(vertices, k), 1, mean, fit.K - 1);
    fit_free(&fit);
    free(mean);
}
