#include "numeric/eigen.h"

#include <math.h>

#include "base/error.h"
#include "base/memory.h"
#include "numeric/dense.h"
#include "numeric/vector.h"

enum { LEAST_BASIS = 20, PROBE_BASIS = 6, ALWAYS_PROBED = 2000 };
static const double PROBE_TOLERANCE = 0.02;

static size_t basis_for(size_t count) {
    return larger(2 * count + 1, LEAST_BASIS);
}

uint64_t eigen_bytes(size_t size, size_t count) {
    return (basis_for(count) + count + 4) * size * sizeof(double);
}

static Eigenpairs solve_densely(const Operator *matrix, size_t count) {
    size_t size = matrix->size;
    Matrix dense = matrix_new(size, size);
    double *unit = allocate(size, sizeof *unit);
    for (size_t i = 0; i < size; i++) {
        unit[i] = 1;
        matrix->multiply(matrix->context, unit, matrix_row(&dense, i));
        unit[i] = 0;
    }
    Eigenpairs pairs = {allocate(size, sizeof(double)), .products = size};
    pairs.vectors = symmetric_eigenvectors(&dense, pairs.values);
    pairs.vectors.rows = count;
    matrix_free(&dense);
    free(unit);
    return pairs;
}

static void sort_falling(Eigenpairs *pairs) {
    size_t count = pairs->vectors.rows;
    uint32_t *order = order_by_falling(pairs->values, count);
    Matrix values = {count, 1, pairs->values};
    matrix_keep_rows(&values, order, count);
    matrix_keep_rows(&pairs->vectors, order, count);
    pairs->values = values.values;
    free(order);
}

// The operator with the pairs found so far sent to zero.
typedef struct {
    const Operator *matrix;
    const Eigenpairs *found;
    double shift; // makes ARPACK's relative tolerance one on the scale of the last pair found
} Deflation;

static void multiply_deflated(void *context, const double *v, double *product) {
    const Deflation *deflation = context;
    size_t size = deflation->matrix->size;
    deflation->matrix->multiply(deflation->matrix->context, v, product);
    vector_add_scaled(product, deflation->shift, v, size);
    for (size_t k = 0; k < deflation->found->vectors.rows; k++) {
        const double *known = matrix_row(&deflation->found->vectors, k);
        vector_add_scaled(product, -deflation->found->values[k] * vector_dot(known, v, size), known,
                          size);
    }
}

// From one starting vector, the Lanczos method sees one eigenvector for each eigenvalue, and finds
// the others of a repeated eigenvalue, its twins, only as rounding brings them in. So a short run
// from a new start, with the known pairs taken out, looks for an eigenvalue above the last one
// found. If there is one, a full run resolves it, and it takes the last one's place.
static bool add_missed_pair(const Operator *matrix, Eigenpairs *pairs, double tolerance,
                            uint64_t seed) {
    size_t last = pairs->vectors.rows - 1;
    double least = pairs->values[last], bar = 2 * least + 100 * tolerance * least, value;
    if (last == 0 || least <= tolerance * pairs->values[0])
        return false;
    Deflation deflation = {matrix, pairs, least};
    Operator deflated = {matrix->size, multiply_deflated, &deflation, NULL};
    const LanczosPlan plans[] = {{1, PROBE_BASIS, PROBE_TOLERANCE, seed},
                                 {1, LEAST_BASIS, tolerance, seed}};
    Matrix vector = {0};
    bool missed = true;
    for (size_t i = 0; missed && i < COUNT_OF(plans); i++) {
        matrix_free(&vector);
        missed = lanczos(&deflated, &plans[i], &value, &vector, &pairs->products) && value > bar;
    }
    if (missed) {
        pairs->values[last] = value - least;
        vector_copy(matrix_row(&pairs->vectors, last), vector.values, matrix->size);
        sort_falling(pairs);
    }
    matrix_free(&vector);
    return missed;
}

// The position of the largest entry; of entries equal but for rounding, the first.
static size_t peak_of(const double *vector, size_t size) {
    size_t peak = 0;
    for (size_t i = 1; i < size; i++)
        if (fabs(vector[i]) > fabs(vector[peak]) * (1 + 1e-6))
            peak = i;
    return peak;
}

// In a large matrix, equal eigenvalues come from a symmetry that swaps rows, and their vectors
// live on the rows swapped. If no vector peaks at a row with a twin, the search can be spared.
static bool may_have_twins(const Operator *matrix, const Matrix *vectors) {
    if (!matrix->marks || matrix->size <= ALWAYS_PROBED)
        return true;
    for (size_t k = 0; k < vectors->rows; k++) {
        size_t peak = peak_of(matrix_row(vectors, k), matrix->size);
        for (size_t i = 0; i < matrix->size; i++)
            if (i != peak &&
                fabs(matrix->marks[i] - matrix->marks[peak]) <= 1e-10 * fabs(matrix->marks[peak]))
                return true;
    }
    return false;
}

static Eigenpairs solve_iteratively(const Operator *matrix, size_t count, double tolerance) {
    Eigenpairs pairs = {.values = allocate(count, sizeof(double))};
    LanczosPlan plan = {count, basis_for(count), tolerance, 0};
    if (!lanczos(matrix, &plan, pairs.values, &pairs.vectors, &pairs.products))
        fail("the %zu leading eigenvectors did not converge in %zu products; try a smaller K",
             count, pairs.products);
    sort_falling(&pairs);
    if (!may_have_twins(matrix, &pairs.vectors))
        return pairs;
    for (uint64_t seed = 1; seed < count && add_missed_pair(matrix, &pairs, tolerance, seed);)
        seed++;
    return pairs;
}

void fix_signs(Matrix *vectors) {
    for (size_t k = 0; k < vectors->rows; k++) {
        double *vector = matrix_row(vectors, k);
        if (vector[peak_of(vector, vectors->columns)] < 0)
            vector_scale(vector, -1, vectors->columns);
    }
}

void eigenpairs_free(Eigenpairs *pairs) {
    free(pairs->values);
    matrix_free(&pairs->vectors);
    *pairs = (Eigenpairs){0};
}

Eigenpairs leading_eigenpairs(const Operator *matrix, size_t count, double tolerance) {
    bool is_small = matrix->size <= basis_for(count) + LEAST_BASIS;
    Eigenpairs pairs =
        is_small ? solve_densely(matrix, count) : solve_iteratively(matrix, count, tolerance);
    fix_signs(&pairs.vectors);
    return pairs;
}
