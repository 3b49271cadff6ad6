#include "analyse/effects/regression.h"

#include <math.h>

static const double LEAST_PIVOT = 1e-9, ESTIMABLE_TOLERANCE = 1e-6;

// Goodnight's sweep operator, on each column in turn. It passes over a column that the earlier ones
// determine, as a subject's sex is determined by the subject, and so gives a generalised inverse.
static size_t sweep(const Matrix *gram, Matrix *inverse) {
    size_t P = gram->rows, rank = 0;
    *inverse = matrix_copy(gram);
    for (size_t j = 0; j < P; j++) {
        double *row = matrix_row(inverse, j), pivot = row[j];
        bool is_kept = pivot > LEAST_PIVOT * matrix_row(gram, j)[j];
        rank += is_kept;
        row[j] = 1;
        vector_scale(row, is_kept ? 1 / pivot : 0, P);
        for (size_t i = 0; i < P; i++) {
            double *other = matrix_row(inverse, i), factor = other[j];
            if (i == j || factor == 0)
                continue;
            other[j] = 0;
            vector_add_scaled(other, -factor, row, P);
        }
    }
    return rank;
}

// Fast where `left` is mostly zeros.
static Matrix sparse_product(const Matrix *left, const Matrix *right) {
    Matrix result = matrix_new(left->rows, right->columns);
    for (size_t i = 0; i < left->rows; i++)
        for (size_t j = 0; j < left->columns; j++)
            if (matrix_row(left, i)[j] != 0)
                vector_add_scaled(matrix_row(&result, i), matrix_row(left, i)[j],
                                  matrix_row(right, j), right->columns);
    return result;
}

// A contrast c is estimable if X'X (X'X)⁻ c = c.
static bool are_estimable(const Matrix *gram, const Matrix *influence, const Matrix *transposed) {
    Matrix projected = sparse_product(gram, influence);
    bool is_same = true;
    for (size_t i = 0; i < projected.rows * projected.columns; i++)
        is_same &= fabs(projected.values[i] - transposed->values[i]) < ESTIMABLE_TOLERANCE;
    matrix_free(&projected);
    return is_same;
}

Regression regress(const Design *design, WeightSpool *weights, const Matrix *contrasts) {
    size_t P = design->width, terms = design->terms;
    Matrix gram = matrix_new(P, P), moments = matrix_new(P, weights->K);
    for (size_t row = 0; row < design->rows; row++) {
        const uint32_t *columns = design->columns + row * terms;
        const double *x = design->values + row * terms,
                     *y = weight_spool_row(weights, design->documents[row]);
        for (size_t a = 0; a < terms; a++) {
            vector_add_scaled(matrix_row(&moments, columns[a]), x[a], y, weights->K);
            for (size_t b = 0; b < terms; b++)
                matrix_row(&gram, columns[a])[columns[b]] += x[a] * x[b];
        }
    }
    Regression fit = {.design = design, .weights = weights};
    Matrix transposed = matrix_transposed(contrasts);
    fit.rank = sweep(&gram, &fit.inverse);
    fit.coefficients = sparse_product(&fit.inverse, &moments);
    fit.estimates = sparse_product(contrasts, &fit.coefficients);
    fit.influence = sparse_product(&fit.inverse, &transposed);
    fit.is_estimable = are_estimable(&gram, &fit.influence, &transposed);
    matrix_free(&transposed);
    matrix_free(&gram);
    matrix_free(&moments);
    return fit;
}

void regression_free(Regression *fit) {
    Matrix *const matrices[] = {&fit->inverse, &fit->coefficients, &fit->estimates,
                                &fit->influence};
    for (size_t i = 0; i < COUNT_OF(matrices); i++)
        matrix_free(matrices[i]);
}

// Adds `sign` times a row of X times `matrix`.
static void add_row_times(const Design *design, size_t row, const Matrix *matrix, double sign,
                          double *sums) {
    for (size_t cell = row * design->terms; cell < (row + 1) * design->terms; cell++)
        vector_add_scaled(sums, sign * design->values[cell],
                          matrix_row(matrix, design->columns[cell]), matrix->columns);
}

// Fills `residuals`, one for each topic.
static void regression_residuals(const Regression *fit, size_t row, double *residuals) {
    vector_copy(residuals, weight_spool_row(fit->weights, fit->design->documents[row]),
                fit->weights->K);
    add_row_times(fit->design, row, &fit->coefficients, -1, residuals);
}

// Fills `influence`, one for each contrast, and returns the row's leverage.
static double regression_influence(const Regression *fit, size_t row, double *influence) {
    vector_fill(influence, 0, fit->influence.columns);
    add_row_times(fit->design, row, &fit->influence, 1, influence);
    size_t terms = fit->design->terms;
    const uint32_t *columns = fit->design->columns + row * terms;
    const double *x = fit->design->values + row * terms;
    double sum = 0;
    for (size_t a = 0; a < terms; a++)
        for (size_t b = 0; b < terms; b++)
            sum += x[a] * x[b] * matrix_row(&fit->inverse, columns[a])[columns[b]];
    return sum;
}

// Where one minus the leverage is this small the fit is exact, and the residual tells nothing of
// the error. A contrast that has more than MOST_LOST of its squared influence there gets no error.
static const double LEAST_RESIDUAL_SHARE = 1e-6, MOST_LOST = 0.25;

static const double LEAST_EIGENVALUE = 1e-12; // as a share of the greatest

// A contrast's squared influence, summed where the residuals tell something and where they do not.
typedef struct {
    double usable, lost;
} SquaredInfluence;

static bool has_standard_error(SquaredInfluence sums) {
    return !(sums.lost > MOST_LOST * (sums.lost + sums.usable));
}

static RobustVariances robust_variances_new(const Regression *fit) {
    size_t contrasts = fit->estimates.rows;
    return (RobustVariances){matrix_new(contrasts, fit->estimates.columns),
                             allocate(contrasts, sizeof(double))};
}

void robust_variances_free(RobustVariances *uncertainty) {
    matrix_free(&uncertainty->variances);
    free(uncertainty->freedom);
}

RobustVariances hc3_variances(const Regression *fit) {
    size_t C = fit->estimates.rows, K = fit->estimates.columns;
    RobustVariances result = robust_variances_new(fit);
    SquaredInfluence *sums = allocate(C, sizeof *sums);
    double *influence = allocate(C, sizeof *influence), squared_residuals[MOST_TOPICS];
    for (size_t row = 0; row < fit->design->rows; row++) {
        double residual_share = 1 - regression_influence(fit, row, influence);
        bool is_usable = residual_share > LEAST_RESIDUAL_SHARE;
        regression_residuals(fit, row, squared_residuals);
        for (size_t k = 0; k < K; k++)
            squared_residuals[k] *= squared_residuals[k];
        for (size_t c = 0; c < C; c++) {
            double square = influence[c] * influence[c];
            *(is_usable ? &sums[c].usable : &sums[c].lost) += square;
            if (square > 0 && is_usable)
                vector_add_scaled(matrix_row(&result.variances, c),
                                  square / (residual_share * residual_share), squared_residuals, K);
        }
    }
    for (size_t c = 0; c < C; c++)
        result.freedom[c] =
            has_standard_error(sums[c]) ? (double)(fit->design->rows - fit->rank) : NAN;
    free(sums);
    free(influence);
    return result;
}

// One cluster's rows, rotated so that its block H = X (X'X)⁻ X' of the hat matrix is diagonal.
//
// H has a row for each document, so it is never formed. Only the directions that the cluster's
// columns of X span have any leverage or influence, and they are few. Each matrix here has a row
// for each such direction: a unit eigenvector u of H.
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

static void diagonalise(const Regression *fit, const Matrix *gram, const Matrix *moments,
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

// Returns the rows, cluster by cluster, and fills `ends` with where each cluster's rows end.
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
        diagonalise(fit, &gram, &moments, &cluster);
        visit(&cluster, context);
        Matrix *const matrices[] = {&gram, &moments, &cluster.loadings, &cluster.residuals};
        for (size_t i = 0; i < COUNT_OF(matrices); i++)
            matrix_free(matrices[i]);
    }
    void *const arrays[] = {ends, rows, places, cluster.columns, cluster.leverages};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}

// With clusters, a contrast's variance is the sum over clusters of (a'e)², where e are the
// cluster's residuals and a its documents' influence. Residuals are smaller than errors, the more
// so in a large cluster. CR2 makes up for that by multiplying a by (I - H)^(-1/2), with H the
// cluster's block of the hat matrix.
//
// The degrees of freedom are those of the chi-squared that has this sum's mean and variance when
// the errors are independent and normal: tr(Q)² / tr(Q²), where Q is the covariance of the
// clusters' a'e. With t = X'a and B = (X'X)⁻, Q is -t_g' B t_h off its diagonal, and the squares of
// those entries add up by way of T = Σ t t', so Q is never formed.

// Contrasts are taken in batches, whose matrices T have about so many cells in all.
enum { MOST_BATCH_CELLS = 1 << 23 };

typedef struct {
    SquaredInfluence squared;
    double diagonal;       // the sum of Q's squared diagonal, less that of (t' B t)²
    Matrix outer_products; // T
} ContrastSums;

typedef struct {
    const Regression *fit;
    bool is_cr1;
    size_t first, count; // the contrasts at hand
    ContrastSums *sums;
    double *scores, *t; // of the cluster at hand: a'e for each topic, and t over its columns
    Matrix *variances;
} Batch;

static void add_outer_product(const Cluster *cluster, const double *t, Matrix *outer_products) {
    for (size_t a = 0; a < cluster->width; a++)
        for (size_t b = 0; t[a] != 0 && b < cluster->width; b++)
            matrix_row(outer_products, cluster->columns[a])[cluster->columns[b]] += t[a] * t[b];
}

static void add_contrast(const Cluster *cluster, Batch *batch, size_t c, ContrastSums *sums) {
    size_t K = cluster->residuals.columns;
    double usable = 0, explained = 0;
    vector_fill(batch->scores, 0, K);
    vector_fill(batch->t, 0, cluster->width);
    for (size_t i = 0; i < cluster->loadings.rows; i++) {
        const double *loadings = matrix_row(&cluster->loadings, i);
        double influence = 0, residual_share = 1 - cluster->leverages[i];
        for (size_t a = 0; a < cluster->width; a++)
            influence += loadings[a] * matrix_row(&batch->fit->influence, cluster->columns[a])[c];
        bool is_usable = residual_share > LEAST_RESIDUAL_SHARE;
        *(is_usable ? &usable : &sums->squared.lost) += influence * influence;
        if (!is_usable || influence == 0)
            continue;
        influence /= batch->is_cr1 ? 1 : sqrt(residual_share);
        explained += influence * influence * cluster->leverages[i];
        vector_add_scaled(batch->scores, influence, matrix_row(&cluster->residuals, i), K);
        vector_add_scaled(batch->t, influence, loadings, cluster->width);
    }
    for (size_t k = 0; k < K; k++)
        matrix_row(batch->variances, c)[k] += batch->scores[k] * batch->scores[k];
    sums->squared.usable += usable;
    sums->diagonal += usable * usable - explained * explained;
    add_outer_product(cluster, batch->t, &sums->outer_products);
}

static void add_cluster(const Cluster *cluster, void *context) {
    Batch *batch = context;
    for (size_t i = 0; i < batch->count; i++)
        add_contrast(cluster, batch, batch->first + i, &batch->sums[i]);
}

static double degrees_of_freedom(const Batch *batch, const ContrastSums *sums) {
    if (!has_standard_error(sums->squared))
        return NAN;
    if (batch->is_cr1)
        return (double)batch->fit->design->cluster_count - 1;
    Matrix product = sparse_product(&sums->outer_products, &batch->fit->inverse);
    double squares = sums->diagonal;
    for (size_t a = 0; a < product.rows; a++)
        for (size_t b = 0; b < product.rows; b++)
            if (matrix_row(&product, a)[b] != 0)
                squares += matrix_row(&product, a)[b] * matrix_row(&product, b)[a];
    matrix_free(&product);
    return fmax(1, sums->squared.usable * sums->squared.usable / squares);
}

RobustVariances cluster_robust_variances(const Regression *fit, bool is_cr1) {
    size_t C = fit->estimates.rows, K = fit->estimates.columns, P = fit->design->width,
           most = smaller(C, MOST_BATCH_CELLS / (P * P) + 1);
    RobustVariances result = robust_variances_new(fit);
    Batch batch = {fit,
                   is_cr1,
                   .sums = allocate(most, sizeof(ContrastSums)),
                   allocate(K, sizeof(double)),
                   allocate(P, sizeof(double)),
                   &result.variances};
    for (; batch.first < C; batch.first += batch.count) {
        batch.count = smaller(most, C - batch.first);
        for (size_t i = 0; i < batch.count; i++)
            batch.sums[i] = (ContrastSums){.outer_products = matrix_new(P, P)};
        visit_clusters(fit, add_cluster, &batch);
        for (size_t i = 0; i < batch.count; i++) {
            result.freedom[batch.first + i] = degrees_of_freedom(&batch, &batch.sums[i]);
            matrix_free(&batch.sums[i].outer_products);
        }
    }
    double G = (double)fit->design->cluster_count, n = (double)fit->design->rows;
    if (is_cr1)
        vector_scale(result.variances.values, G / (G - 1) * (n - 1) / (n - (double)fit->rank),
                     C * K);
    free(batch.sums);
    free(batch.scores);
    free(batch.t);
    return result;
}
