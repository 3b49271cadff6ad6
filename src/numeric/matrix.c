#include "numeric/matrix.h"

#include <string.h>

#include "base/memory.h"
#include "numeric/vector.h"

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

void matrix_take_means(Matrix *centres, const Matrix *points, const double *weights,
                       const uint32_t *groups) {
    Matrix sums = matrix_new(centres->rows, centres->columns);
    double *masses = allocate(centres->rows, sizeof *masses);
    for (size_t i = 0; i < points->rows; i++) {
        double weight = weights ? weights[i] : 1;
        vector_add_scaled(matrix_row(&sums, groups[i]), weight, matrix_row(points, i),
                          sums.columns);
        masses[groups[i]] += weight;
    }
    for (size_t k = 0; k < centres->rows; k++) {
        if (masses[k] == 0)
            continue;
        vector_scale(matrix_row(&sums, k), 1 / masses[k], sums.columns);
        vector_copy(matrix_row(centres, k), matrix_row(&sums, k), sums.columns);
    }
    matrix_free(&sums);
    free(masses);
}
