#include "analyse/effects/regression.h"

#include <math.h>

static const double LEAST_PIVOT = 1e-9, ESTIMABLE_TOLERANCE = 1e-6;

// Goodnight's sweep operator, on each column in turn. It passes over a column that the earlier ones
// determine, as a subject's sex is determined by the subject, and so gives a generalised inverse.
// The levels of one factor share no row, so sweeping the widest first leaves the matrix sparse.
static size_t sweep(const Matrix *gram, ColumnSpan widest, Matrix *inverse) {
    size_t P = gram->rows, rank = 0;
    *inverse = matrix_copy(gram);
    for (size_t turn = 0; turn < P; turn++) {
        size_t j = turn < widest.count                  ? widest.first + turn
                   : turn < widest.count + widest.first ? turn - widest.count
                                                        : turn;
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

static SplitInverse split_inverse(const Matrix *gram, const Matrix *inverse, ColumnSpan widest) {
    size_t P = gram->rows, q = P - widest.count;
    SplitInverse split = {allocate(P, sizeof(double)), matrix_new(P, q), matrix_new(q, q)};
    for (size_t l = widest.first; l < widest.first + widest.count; l++)
        split.E[l] = 1 / matrix_row(gram, l)[l];
    for (size_t i = 0; i < q; i++) {
        size_t column = i < widest.first ? i : i + widest.count;
        for (size_t a = 0; a < P; a++)
            matrix_row(&split.F, a)[i] =
                a == column ? 1 : -split.E[a] * matrix_row(gram, column)[a];
        for (size_t j = 0; j < q; j++)
            matrix_row(&split.S, i)[j] =
                matrix_row(inverse, column)[j < widest.first ? j : j + widest.count];
    }
    return split;
}

Matrix sparse_product(const Matrix *left, const Matrix *right) {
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
    fit.rank = sweep(&gram, design->widest, &fit.inverse);
    fit.split = split_inverse(&gram, &fit.inverse, design->widest);
    fit.coefficients = sparse_product(&fit.inverse, &moments);
    fit.estimates = sparse_product(contrasts, &fit.coefficients);
    Matrix by_contrast = sparse_product(contrasts, &fit.inverse); // The inverse is symmetric.
    fit.influence = matrix_transposed(&by_contrast);
    fit.is_estimable = are_estimable(&gram, &fit.influence, &transposed);
    matrix_free(&transposed);
    matrix_free(&by_contrast);
    matrix_free(&gram);
    matrix_free(&moments);
    return fit;
}

void regression_free(Regression *fit) {
    Matrix *const matrices[] = {&fit->split.F,      &fit->split.S,   &fit->inverse,
                                &fit->coefficients, &fit->estimates, &fit->influence};
    for (size_t i = 0; i < COUNT_OF(matrices); i++)
        matrix_free(matrices[i]);
    free(fit->split.E);
}

// Adds `sign` times a row of X times `matrix`.
static void add_row_times(const Design *design, size_t row, const Matrix *matrix, double sign,
                          double *sums) {
    for (size_t cell = row * design->terms; cell < (row + 1) * design->terms; cell++)
        vector_add_scaled(sums, sign * design->values[cell],
                          matrix_row(matrix, design->columns[cell]), matrix->columns);
}

void regression_residuals(const Regression *fit, size_t row, double *residuals) {
    vector_copy(residuals, weight_spool_row(fit->weights, fit->design->documents[row]),
                fit->weights->K);
    add_row_times(fit->design, row, &fit->coefficients, -1, residuals);
}

double regression_influence(const Regression *fit, size_t row, double *influence) {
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
