#include "numeric/matrix.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

#include "base/memory.h"
#include "numeric/gsl_errors.h"

typedef struct {
    double value;
    uint32_t position;
} Entry;

static int greatest_first(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    if (a->value != b->value)
        return a->value > b->value ? -1 : 1;
    return a->position < b->position ? -1 : 1;
}

uint32_t *order_by_falling(const double *values, size_t size) {
    Entry *entries = allocate(size, sizeof *entries);
    for (size_t i = 0; i < size; i++)
        entries[i] = (Entry){values[i], (uint32_t)i};
    qsort(entries, size, sizeof *entries, greatest_first);
    uint32_t *order = allocate(size, sizeof *order);
    for (size_t i = 0; i < size; i++)
        order[i] = entries[i].position;
    free(entries);
    return order;
}

Matrix matrix_new(size_t rows, size_t columns) {
    return (Matrix){rows, columns, allocate(rows, columns * sizeof(double))};
}

Matrix matrix_copy(const Matrix *matrix) {
    Matrix copy = matrix_new(matrix->rows, matrix->columns);
    vector_copy(copy.values, matrix->values, copy.rows * copy.columns);
    return copy;
}

Matrix matrix_transposed(const Matrix *matrix) {
    Matrix transposed = matrix_new(matrix->columns, matrix->rows);
    for (size_t i = 0; i < matrix->rows; i++)
        for (size_t j = 0; j < matrix->columns; j++)
            matrix_row(&transposed, j)[i] = matrix_row(matrix, i)[j];
    return transposed;
}

void matrix_free(Matrix *matrix) {
    free(matrix->values);
    *matrix = (Matrix){0};
}

double *matrix_add_row(Matrix *matrix, size_t *capacity) {
    if (matrix->rows == *capacity)
        matrix->values =
            grow(matrix->values, capacity, matrix->rows + 1, matrix->columns * sizeof(double));
    return matrix_row(matrix, matrix->rows++);
}

Matrix matrix_of_rows(const Matrix *matrix, const uint32_t *rows, size_t count) {
    Matrix chosen = matrix_new(count, matrix->columns);
    for (size_t i = 0; i < count; i++)
        vector_copy(matrix_row(&chosen, i), matrix_row(matrix, rows[i]), matrix->columns);
    return chosen;
}

void matrix_keep_rows(Matrix *matrix, const uint32_t *rows, size_t count) {
    Matrix chosen = matrix_of_rows(matrix, rows, count);
    matrix_free(matrix);
    *matrix = chosen;
}

double *matrix_column_sums(const Matrix *matrix) {
    double *sums = allocate(matrix->columns, sizeof *sums);
    for (size_t i = 0; i < matrix->rows; i++)
        vector_add_scaled(sums, 1, matrix_row(matrix, i), matrix->columns);
    return sums;
}

void matrix_divide_columns(Matrix *matrix, const double *divisors) {
    for (size_t i = 0; i < matrix->rows; i++)
        for (size_t j = 0; j < matrix->columns; j++)
            matrix_row(matrix, i)[j] /= divisors[j];
}

double *matrix_centre(Matrix *matrix) {
    double *mean = matrix_column_sums(matrix);
    vector_scale(mean, 1 / (double)matrix->rows, matrix->columns);
    for (size_t i = 0; i < matrix->rows; i++)
        vector_add_scaled(matrix_row(matrix, i), -1, mean, matrix->columns);
    return mean;
}

// A pivot under this share of its column is rounding.
static const double LEAST_PIVOT = 1e-10;

static gsl_matrix_view view_of(Matrix *matrix) {
    return gsl_matrix_view_array(matrix->values, matrix->rows, matrix->columns);
}

Matrix symmetric_eigenvectors(const Matrix *symmetric, double *values) {
    catch_gsl_errors();
    size_t size = symmetric->rows;
    Matrix scratch = matrix_copy(symmetric), vectors = matrix_new(size, size);
    gsl_matrix_view input = view_of(&scratch), output = view_of(&vectors);
    gsl_vector_view spectrum = gsl_vector_view_array(values, size);
    gsl_eigen_symmv_workspace *workspace = gsl_eigen_symmv_alloc(size);
    gsl_eigen_symmv(&input.matrix, &spectrum.vector, &output.matrix, workspace);
    gsl_eigen_symmv_sort(&spectrum.vector, &output.matrix, GSL_EIGEN_SORT_VAL_DESC);
    gsl_matrix_transpose(&output.matrix);
    gsl_eigen_symmv_free(workspace);
    matrix_free(&scratch);
    return vectors;
}

bool invert(const Matrix *square, Matrix *inverse) {
    catch_gsl_errors();
    size_t size = square->rows;
    Matrix factors = matrix_copy(square);
    gsl_matrix_view lu = view_of(&factors);
    gsl_permutation *pivots = gsl_permutation_alloc(size);
    int sign;
    gsl_linalg_LU_decomp(&lu.matrix, pivots, &sign);
    bool regular = true;
    for (size_t k = 0; k < size; k++) { // each pivot against its own column, whose units it has
        double greatest = 0;
        for (size_t i = 0; i < size; i++)
            greatest = fmax(greatest, fabs(matrix_row(square, i)[k]));
        regular &= fabs(matrix_row(&factors, k)[k]) > LEAST_PIVOT * greatest;
    }
    if (regular) {
        *inverse = matrix_new(size, size);
        gsl_matrix_view result = view_of(inverse);
        gsl_linalg_LU_invert(&lu.matrix, pivots, &result.matrix);
    }
    gsl_permutation_free(pivots);
    matrix_free(&factors);
    return regular;
}
