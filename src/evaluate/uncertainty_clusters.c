// Errors for documents that come in clusters, as the samples of one subject do.
//
// A contrast's variance is the sum over clusters of (a'e)², where e are the cluster's residuals and
// a its documents' pulls. Residuals are smaller than errors, the more so in a large cluster. CR2
// makes up for that by multiplying a by (I - H)^(-1/2), with H the cluster's block of the hat
// matrix.
//
// The degrees of freedom are those of the chi-squared that has this sum's mean and variance when
// the errors are independent and normal: tr(Q)² / tr(Q²), where Q is the covariance of the
// clusters' a'e. With t = X'a and B = (X'X)⁻, Q is -t_g' B t_h off its diagonal, and the squares of
// those entries add up by way of T = Σ t t', so Q is never formed.
#include "evaluate/uncertainty.h"

#include <math.h>

#include "evaluate/cluster.h"
#include "numeric/vector.h"

enum { MOST_SPREAD_CELLS = 1 << 23 }; // in the matrices T of the contrasts that go together

typedef struct {
    double seen, blind; // the squared pulls where residuals tell something, and where they do not
    double diagonal;    // the sum of Q's squared diagonal, less that of (t' B t)²
    Matrix spread;      // T
} Tally;

typedef struct {
    const Regression *fit;
    bool is_plain;
    size_t first, count; // the contrasts at hand
    Tally *tallies;
    double *scores, *t;
    Matrix *variances;
} Batch;

static void add_spread(const Cluster *cluster, const double *t, Matrix *spread) {
    for (size_t a = 0; a < cluster->width; a++)
        for (size_t b = 0; t[a] != 0 && b < cluster->width; b++)
            matrix_row(spread, cluster->columns[a])[cluster->columns[b]] += t[a] * t[b];
}

static void add_contrast(const Cluster *cluster, Batch *batch, size_t c, Tally *tally) {
    size_t K = cluster->residuals.columns;
    double seen = 0, explained = 0;
    vector_fill(batch->scores, 0, K);
    vector_fill(batch->t, 0, cluster->width);
    for (size_t i = 0; i < cluster->loadings.rows; i++) {
        const double *loadings = matrix_row(&cluster->loadings, i);
        double pull = 0, slack = 1 - cluster->leverages[i];
        for (size_t a = 0; a < cluster->width; a++)
            pull += loadings[a] * matrix_row(&batch->fit->pulls, cluster->columns[a])[c];
        *(slack > LEAST_SLACK ? &seen : &tally->blind) += pull * pull;
        if (slack <= LEAST_SLACK || pull == 0)
            continue;
        pull /= batch->is_plain ? 1 : sqrt(slack);
        explained += pull * pull * cluster->leverages[i];
        vector_add_scaled(batch->scores, pull, matrix_row(&cluster->residuals, i), K);
        vector_add_scaled(batch->t, pull, loadings, cluster->width);
    }
    for (size_t k = 0; k < K; k++)
        matrix_row(batch->variances, c)[k] += batch->scores[k] * batch->scores[k];
    tally->seen += seen;
    tally->diagonal += seen * seen - explained * explained;
    add_spread(cluster, batch->t, &tally->spread);
}

static void add_cluster(const Cluster *cluster, void *context) {
    Batch *batch = context;
    for (size_t i = 0; i < batch->count; i++)
        add_contrast(cluster, batch, batch->first + i, &batch->tallies[i]);
}

static double degrees_of_freedom(const Batch *batch, const Tally *tally) {
    if (tally->blind > MOST_BLIND * (tally->blind + tally->seen))
        return NAN;
    if (batch->is_plain)
        return (double)batch->fit->design->cluster_count - 1;
    Matrix product = sparse_product(&tally->spread, &batch->fit->inverse);
    double squares = tally->diagonal;
    for (size_t a = 0; a < product.rows; a++)
        for (size_t b = 0; b < product.rows; b++)
            if (matrix_row(&product, a)[b] != 0)
                squares += matrix_row(&product, a)[b] * matrix_row(&product, b)[a];
    matrix_free(&product);
    return fmax(1, tally->seen * tally->seen / squares);
}

Uncertainty clustered_uncertainty(const Regression *fit, bool is_plain) {
    size_t C = fit->estimates.rows, K = fit->estimates.columns, P = fit->design->width,
           most = smaller(C, MOST_SPREAD_CELLS / (P * P) + 1);
    Uncertainty result = {matrix_new(C, K), allocate(C, sizeof(double))};
    Batch batch = {fit,
                   is_plain,
                   .tallies = allocate(most, sizeof(Tally)),
                   allocate(K, sizeof(double)),
                   allocate(P, sizeof(double)),
                   &result.variances};
    for (; batch.first < C; batch.first += batch.count) {
        batch.count = smaller(most, C - batch.first);
        for (size_t i = 0; i < batch.count; i++)
            batch.tallies[i] = (Tally){.spread = matrix_new(P, P)};
        visit_clusters(fit, add_cluster, &batch);
        for (size_t i = 0; i < batch.count; i++) {
            result.freedom[batch.first + i] = degrees_of_freedom(&batch, &batch.tallies[i]);
            matrix_free(&batch.tallies[i].spread);
        }
    }
    double G = (double)fit->design->cluster_count, n = (double)fit->design->rows;
    if (is_plain)
        vector_scale(result.variances.values, G / (G - 1) * (n - 1) / (n - (double)fit->rank),
                     C * K);
    free(batch.tallies);
    free(batch.scores);
    free(batch.t);
    return result;
}
