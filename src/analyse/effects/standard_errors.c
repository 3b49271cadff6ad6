#include "analyse/effects/standard_errors.h"

#include <math.h>

#include "format/kind.h"
#include "numeric/matrix.h"
#include "numeric/vector.h"

// One cluster of a regression's rows, turned so that its block of the hat matrix is diagonal.
//
// The block H = X (X'X)⁻ X' has a row for each document, so it is never formed. Only the directions
// that the cluster's columns of X span have a leverage or a pull, and they are few.

static const double LEAST_EIGENVALUE = 1e-12; // as a share of the greatest

// Each matrix has a row for each direction: a unit eigenvector u of H.
typedef struct {
    size_t width;      // how many columns of X the cluster has
    uint32_t *columns; // which they are
    double *leverages; // the eigenvalues
    Matrix loadings;   // u'X, over those columns
    Matrix residuals;  // u'e, for each topic
} Cluster;

// Lists the columns that the rows have, and sets each one's place in that list.
static void find_columns(const Design *design, const uint32_t *rows, size_t count, Cluster *cluster,
                         uint32_t *places) {
    cluster->width = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t a = 0; a < design->terms; a++) {
            uint32_t column = design->columns[rows[i] * design->terms + a];
            if (places[column] < cluster->width && cluster->columns[places[column]] == column)
                continue;
            places[column] = (uint32_t)cluster->width;
            cluster->columns[cluster->width++] = column;
        }
}

static void add_row(const Regression *fit, size_t row, const uint32_t *places, Matrix *gram,
                    Matrix *moments) {
    size_t terms = fit->design->terms;
    const uint32_t *columns = fit->design->columns + row * terms;
    const double *x = fit->design->values + row * terms;
    double residuals[MOST_TOPICS];
    regression_residuals(fit, row, residuals);
    for (size_t a = 0; a < terms; a++) {
        vector_add_scaled(matrix_row(moments, places[columns[a]]), x[a], residuals,
                          moments->columns);
        for (size_t b = 0; b < terms; b++)
            matrix_row(gram, places[columns[a]])[places[columns[b]]] += x[a] * x[b];
    }
}

// Returns the matrix T for which the columns of X T' are an orthonormal basis of those of X.
static Matrix whitening(const Matrix *gram, double *values) {
    Matrix vectors = symmetric_eigenvectors(gram, values);
    for (vectors.rows = 0;
         vectors.rows < gram->rows && values[vectors.rows] > LEAST_EIGENVALUE * values[0];
         vectors.rows++)
        vector_scale(matrix_row(&vectors, vectors.rows), 1 / sqrt(values[vectors.rows]),
                     gram->rows);
    return vectors;
}

// H in the orthonormal basis whose `loadings` are given.
static Matrix hat_block(const Regression *fit, const Cluster *cluster, const Matrix *loadings) {
    Matrix inverse = matrix_new(cluster->width, cluster->width);
    for (size_t a = 0; a < cluster->width; a++)
        for (size_t b = 0; b < cluster->width; b++)
            matrix_row(&inverse, a)[b] =
                matrix_row(&fit->inverse, cluster->columns[a])[cluster->columns[b]];
    Matrix half = sparse_product(loadings, &inverse),
           hat = matrix_new(loadings->rows, loadings->rows);
    for (size_t i = 0; i < hat.rows; i++)
        for (size_t j = 0; j < hat.rows; j++)
            matrix_row(&hat, i)[j] =
                vector_dot(matrix_row(&half, i), matrix_row(loadings, j), cluster->width);
    matrix_free(&inverse);
    matrix_free(&half);
    return hat;
}

static void turn(const Regression *fit, const Matrix *gram, const Matrix *moments,
                 Cluster *cluster) {
    Matrix basis = whitening(gram, cluster->leverages), loadings = sparse_product(&basis, gram),
           hat = hat_block(fit, cluster, &loadings),
           rotation = symmetric_eigenvectors(&hat, cluster->leverages),
           directions = sparse_product(&rotation, &basis);
    cluster->loadings = sparse_product(&rotation, &loadings);
    cluster->residuals = sparse_product(&directions, moments);
    Matrix *const matrices[] = {&basis, &loadings, &hat, &rotation, &directions};
    for (size_t i = 0; i < COUNT_OF(matrices); i++)
        matrix_free(matrices[i]);
}

// Returns the rows, cluster by cluster, and fills `ends` with where each cluster's end.
static uint32_t *sort_rows(const Design *design, size_t *ends) {
    uint32_t *rows = allocate(design->rows, sizeof *rows);
    for (size_t row = 0; row < design->rows; row++)
        ends[design->clusters[row] + 1]++;
    for (size_t g = 0; g < design->cluster_count; g++)
        ends[g + 1] += ends[g];
    for (uint32_t row = 0; row < design->rows; row++)
        rows[ends[design->clusters[row]]++] = row;
    return rows;
}

// Calls `visit` for each cluster of the design.
static void visit_clusters(const Regression *fit,
                           void (*visit)(const Cluster *cluster, void *context), void *context) {
    const Design *design = fit->design;
    size_t *ends = allocate(design->cluster_count + 1, sizeof *ends);
    uint32_t *rows = sort_rows(design, ends), *places = allocate(design->width, sizeof *places);
    Cluster cluster = {.columns = allocate(design->width, sizeof(uint32_t)),
                       .leverages = allocate(design->width, sizeof(double))};
    for (size_t g = 0, start = 0; g < design->cluster_count; start = ends[g++]) {
        find_columns(design, rows + start, ends[g] - start, &cluster, places);
        Matrix gram = matrix_new(cluster.width, cluster.width),
               moments = matrix_new(cluster.width, fit->weights->K);
        for (size_t i = start; i < ends[g]; i++)
            add_row(fit, rows[i], places, &gram, &moments);
        turn(fit, &gram, &moments, &cluster);
        visit(&cluster, context);
        Matrix *const matrices[] = {&gram, &moments, &cluster.loadings, &cluster.residuals};
        for (size_t i = 0; i < COUNT_OF(matrices); i++)
            matrix_free(matrices[i]);
    }
    void *const arrays[] = {ends, rows, places, cluster.columns, cluster.leverages};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}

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
    Tally *totals;
    double *scores, *t;
    Matrix *variances;
} Batch;

static void add_spread(const Cluster *cluster, const double *t, Matrix *spread) {
    for (size_t a = 0; a < cluster->width; a++)
        for (size_t b = 0; t[a] != 0 && b < cluster->width; b++)
            matrix_row(spread, cluster->columns[a])[cluster->columns[b]] += t[a] * t[b];
}

// Where the leverage is this near to 1 the fit is exact, and the residuals tell nothing. A contrast
// that has more than MOST_BLIND of its squared pull there gets no error.
#define LEAST_SLACK 1e-6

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
        add_contrast(cluster, batch, batch->first + i, &batch->totals[i]);
}

#define MOST_BLIND 0.25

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
                   .totals = allocate(most, sizeof(Tally)),
                   allocate(K, sizeof(double)),
                   allocate(P, sizeof(double)),
                   &result.variances};
    for (; batch.first < C; batch.first += batch.count) {
        batch.count = smaller(most, C - batch.first);
        for (size_t i = 0; i < batch.count; i++)
            batch.totals[i] = (Tally){.spread = matrix_new(P, P)};
        visit_clusters(fit, add_cluster, &batch);
        for (size_t i = 0; i < batch.count; i++) {
            result.freedom[batch.first + i] = degrees_of_freedom(&batch, &batch.totals[i]);
            matrix_free(&batch.totals[i].spread);
        }
    }
    double G = (double)fit->design->cluster_count, n = (double)fit->design->rows;
    if (is_plain)
        vector_scale(result.variances.values, G / (G - 1) * (n - 1) / (n - (double)fit->rank),
                     C * K);
    free(batch.totals);
    free(batch.scores);
    free(batch.t);
    return result;
}

Uncertainty independent_uncertainty(const Regression *fit) {
    size_t C = fit->estimates.rows, K = fit->estimates.columns;
    Uncertainty result = {matrix_new(C, K), allocate(C, sizeof(double))};
    double *pulls = allocate(3 * C + K, sizeof *pulls), *seen = pulls + C, *blind = seen + C,
           *squares = blind + C;
    for (size_t row = 0; row < fit->design->rows; row++) {
        double slack = 1 - regression_pulls(fit, row, pulls);
        regression_residuals(fit, row, squares);
        for (size_t k = 0; k < K; k++)
            squares[k] *= squares[k];
        for (size_t c = 0; c < C; c++) {
            double square = pulls[c] * pulls[c];
            (slack > LEAST_SLACK ? seen : blind)[c] += square;
            if (square > 0 && slack > LEAST_SLACK)
                vector_add_scaled(matrix_row(&result.variances, c), square / (slack * slack),
                                  squares, K);
        }
    }
    for (size_t c = 0; c < C; c++)
        result.freedom[c] = blind[c] > MOST_BLIND * (blind[c] + seen[c])
                                ? NAN
                                : (double)(fit->design->rows - fit->rank);
    free(pulls);
    return result;
}

void uncertainty_free(Uncertainty *uncertainty) {
    matrix_free(&uncertainty->variances);
    free(uncertainty->freedom);
}
