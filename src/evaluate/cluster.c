#include "evaluate/cluster.h"

#include <math.h>

#include "numeric/dense.h"
#include "numeric/vector.h"
#include "stream/kind.h"

static const double LEAST_EIGENVALUE = 1e-12; // as a share of the greatest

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

void visit_clusters(const Regression *fit, void (*visit)(const Cluster *cluster, void *context),
                    void *context) {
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
