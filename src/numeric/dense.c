#include "numeric/dense.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

#include "numeric/gsl_errors.h"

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
