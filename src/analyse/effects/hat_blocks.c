#include "analyse/effects/hat_blocks.h"

#include <math.h>

static const double LEAST_EIGENVALUE = 1e-12; // as a share of the greatest

// Lists the columns that the rows have, and sets each one's place in that list.
static void find_columns(const Design *design, const uint32_t *rows, size_t count, Block *block,
                         uint32_t *places) {
    block->width = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t a = 0; a < design->terms; a++) {
            uint32_t column = design->columns[rows[i] * design->terms + a];
            if (places[column] < block->width && block->columns[places[column]] == column)
                continue;
            places[column] = (uint32_t)block->width;
            block->columns[block->width++] = column;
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
static Matrix hat_block(const Regression *fit, const Block *block, const Matrix *loadings) {
    Matrix inverse = matrix_new(block->width, block->width);
    for (size_t a = 0; a < block->width; a++)
        for (size_t b = 0; b < block->width; b++)
            matrix_row(&inverse, a)[b] =
                matrix_row(&fit->inverse, block->columns[a])[block->columns[b]];
    Matrix half = sparse_product(loadings, &inverse),
           hat = matrix_new(loadings->rows, loadings->rows);
    for (size_t i = 0; i < hat.rows; i++)
        for (size_t j = 0; j < hat.rows; j++)
            matrix_row(&hat, i)[j] =
                vector_dot(matrix_row(&half, i), matrix_row(loadings, j), block->width);
    matrix_free(&inverse);
    matrix_free(&half);
    return hat;
}

static void diagonalise(const Regression *fit, const Matrix *gram, const Matrix *moments,
                        Block *block) {
    Matrix basis = whitening(gram, block->leverages), loadings = sparse_product(&basis, gram),
           hat = hat_block(fit, block, &loadings),
           rotation = symmetric_eigenvectors(&hat, block->leverages),
           directions = sparse_product(&rotation, &basis);
    block->loadings = sparse_product(&rotation, &loadings);
    block->residuals = sparse_product(&directions, moments);
    Matrix *const matrices[] = {&basis, &loadings, &hat, &rotation, &directions};
    for (size_t i = 0; i < COUNT_OF(matrices); i++)
        matrix_free(matrices[i]);
}

// Rows of one block have the same key, and keys rise with the clusters.
static uint64_t block_key(const Design *design, uint32_t row) {
    return (uint64_t)design->clusters[row] << 32 | (design->terms == 1 ? design->columns[row] : 0);
}

static int by_block(const void *left, const void *right, void *context) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    uint64_t first = block_key(context, a), second = block_key(context, b);
    return first != second ? (first > second) - (first < second) : (a > b) - (a < b);
}

void visit_blocks(const Regression *fit, void (*visit)(const Block *block, void *context),
                  void *context) {
    const Design *design = fit->design;
    uint32_t *rows = allocate(design->rows, sizeof *rows),
             *places = allocate(design->width, sizeof *places);
    for (uint32_t row = 0; row < design->rows; row++)
        rows[row] = row;
    qsort_r(rows, design->rows, sizeof *rows, by_block, (void *)design);
    Block block = {.columns = allocate(design->width, sizeof(uint32_t)),
                   .leverages = allocate(design->width, sizeof(double))};
    for (size_t start = 0, end = 0; start < design->rows; start = end) {
        while (end < design->rows && block_key(design, rows[end]) == block_key(design, rows[start]))
            end++;
        block.ends_cluster =
            end == design->rows || design->clusters[rows[end]] != design->clusters[rows[start]];
        find_columns(design, rows + start, end - start, &block, places);
        Matrix gram = matrix_new(block.width, block.width),
               moments = matrix_new(block.width, fit->weights->K);
        for (size_t i = start; i < end; i++)
            add_row(fit, rows[i], places, &gram, &moments);
        diagonalise(fit, &gram, &moments, &block);
        visit(&block, context);
        Matrix *const matrices[] = {&gram, &moments, &block.loadings, &block.residuals};
        for (size_t i = 0; i < COUNT_OF(matrices); i++)
            matrix_free(matrices[i]);
    }
    void *const arrays[] = {rows, places, block.columns, block.leverages};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}
