// The eigensolver on matrices whose spectrum is known, and the BLAS routines under it.
#include "check.h"
#include "numeric/blas.h"
#include "numeric/eigen.h"

// H diag(spectrum) H, for the reflection H in `mirror`.
typedef struct {
    size_t size;
    double *spectrum, *mirror;
} Known;

static void reflect(const Known *known, double *v) {
    double along = vector_dot(v, known->mirror, known->size) /
                   vector_dot(known->mirror, known->mirror, known->size);
    vector_add_scaled(v, -2 * along, known->mirror, known->size);
}

static void multiply(void *context, const double *v, double *product) {
    const Known *known = context;
    vector_copy(product, v, known->size);
    reflect(known, product);
    for (size_t i = 0; i < known->size; i++)
        product[i] *= known->spectrum[i];
    reflect(known, product);
}

// The rest of the spectrum runs from -20 to 1, so the greatest in size are not those wanted.
static void finds(size_t size, const double *leading, size_t count) {
    Matrix rows = any_matrix(3, size);
    Known known = {size, matrix_row(&rows, 0), matrix_row(&rows, 1)};
    for (size_t i = 0; i < size; i++)
        known.spectrum[i] = i < count ? leading[i] : 21 * known.spectrum[i] - 20;
    Eigenpairs pairs = leading_eigenpairs(&(Operator){size, multiply, &known, NULL}, count, 1e-10);
    for (size_t k = 0; k < count; k++) {
        double *vector = matrix_row(&pairs.vectors, k), *product = matrix_row(&rows, 2);
        CHECK_CLOSE(pairs.values[k], leading[k], 1e-8);
        multiply(&known, vector, product);
        vector_add_scaled(product, -leading[k], vector, size);
        CHECK_CLOSE(sqrt(vector_dot(product, product, size)), 0, 1e-7);
        for (size_t l = 0; l <= k; l++)
            CHECK_CLOSE(vector_dot(vector, matrix_row(&pairs.vectors, l), size), l == k, 1e-7);
    }
    free(pairs.values);
    matrix_free(&pairs.vectors);
    matrix_free(&rows);
}

static void multiply_diagonal(void *context, const double *v, double *product) {
    const Matrix *diagonal = context;
    for (size_t i = 0; i < diagonal->columns; i++)
        product[i] = diagonal->values[i] * v[i];
}

// Exact zeros leave ARPACK no direction to go on in, which it reports as an error.
static void finds_in_low_rank(size_t rank) {
    Matrix diagonal = matrix_new(1, 200);
    for (size_t i = 0; i < rank; i++)
        diagonal.values[i] = (double)(rank - i);
    Operator matrix = {diagonal.columns, multiply_diagonal, &diagonal, NULL};
    Eigenpairs pairs = leading_eigenpairs(&matrix, 4, 1e-10);
    for (size_t k = 0; k < 4; k++) {
        CHECK_CLOSE(pairs.values[k], diagonal.values[k], 1e-9);
        for (size_t i = 0; i < rank; i++)
            CHECK_CLOSE(matrix_row(&pairs.vectors, k)[i], i == k, 1e-7);
    }
    free(pairs.values);
    matrix_free(&pairs.vectors);
    matrix_free(&diagonal);
}

static void blas_matches_the_plain_loops(int m, int n) {
    const int lda = m + 3, one = 1;
    const double alpha = -1.5, beta = 0.25;
    size_t rows = (size_t)m, columns = (size_t)n;
    Matrix A = any_matrix(columns, (size_t)lda), v = any_matrix(2, larger(rows, columns));
    Matrix y = matrix_copy(&v), updated = matrix_copy(&A);
    const double *x = matrix_row(&v, 0), *before = matrix_row(&v, 1);
    vector_copy(y.values, before, y.columns);
    dgemv_("N", &m, &n, &alpha, A.values, &lda, x, &one, &beta, matrix_row(&y, 0), &one);
    dgemv_("T", &m, &n, &alpha, A.values, &lda, x, &one, &beta, matrix_row(&y, 1), &one);
    dger_(&m, &n, &alpha, x, &one, before, &one, updated.values, &lda);
    for (size_t i = 0; i < rows; i++) {
        double sum = 0;
        for (size_t j = 0; j < columns; j++) {
            sum += matrix_row(&A, j)[i] * x[j];
            CHECK_CLOSE(matrix_row(&updated, j)[i], matrix_row(&A, j)[i] + alpha * x[i] * before[j],
                        1e-14);
        }
        CHECK_CLOSE(y.values[i], alpha * sum + beta * before[i], 1e-12);
    }
    for (size_t j = 0; j < columns; j++)
        CHECK_CLOSE(matrix_row(&y, 1)[j],
                    alpha * vector_dot(matrix_row(&A, j), x, rows) + beta * before[j], 1e-9);
    CHECK_CLOSE(dnrm2_(&m, x, &one), sqrt(vector_dot(x, x, rows)), 1e-10);
    Matrix *const all[] = {&A, &v, &y, &updated};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        matrix_free(all[i]);
}

int main(void) {
    const size_t sizes[] = {6, 40, 1500}; // the small ones go to the dense solver
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        finds(sizes[i], (double[]){9}, 1);
        finds(sizes[i], (double[]){9, 7, 4, 2}, 4);
        finds(sizes[i], (double[]){9, 5, 5, 5, 2}, 5);
        finds(sizes[i], (double[]){3, 3, 3, 3, 3, 3}, 6);
    }
    for (size_t rank = 0; rank < 7; rank++)
        finds_in_low_rank(rank);
    for (int n = 1; n < 12; n++) {
        blas_matches_the_plain_loops(1 + (int)any_below(20), n);
        blas_matches_the_plain_loops(9000 + (int)any_below(9000), 4 * n - 1);
    }
    report_vectorised("BLAS");
    return 0;
}
