#include "numeric/eigen.h"

#include <arpack.h>
#include <limits.h>
#include <math.h>

#include "base/error.h"
#include "base/log.h"
#include "base/memory.h"
#include "numeric/blas.h"
#include "numeric/matrix.h"
#include "numeric/random.h"

enum { MOST_RESTARTS = 1000 };

// Positions in ARPACK's IPARAM, from 0.
enum { SHIFT_RULE = 0, RESTARTS = 2, CONVERGED = 4, MODE = 6, PARAMETERS = 11 };

// The values of dsaupd's INFO that the matrix can cause; the others mean a wrong call.
enum {
    SOLVED = 0,
    OUT_OF_RESTARTS = 1,
    NO_SHIFTS = 3,
    TRIDIAGONAL_FAILED = -8,
    ZERO_START = -9,
    NO_FACTORISATION = -9999
};

typedef struct {
    size_t wanted, basis; // wanted < basis <= size
    double tolerance;     // on each pair's residual, relative to its eigenvalue
    uint64_t seed;        // of the starting vector
} LanczosPlan;

// One run of ARPACK on the matrix plus `shift` times the identity.
typedef struct {
    const Operator *matrix;
    LanczosPlan plan;
    double shift;
    double gain; // by how much the first product lengthened its vector: the scale of the matrix
    size_t products;
} Run;

static void multiply(Run *run, const double *v, double *product) {
    size_t size = run->matrix->size;
    run->matrix->multiply(run->matrix->context, v, product);
    double length = dnrm2_(&(int){(int)size}, product, &(int){1});
    // LAPACK would answer such a number by ending the process, with status 0.
    if (!isfinite(length))
        fail("the matrix has numbers too large to compute its eigenvectors with");
    if (run->gain == 0 && length > 0)
        run->gain = length / sqrt(vector_dot(v, v, size));
    if (run->shift != 0)
        vector_add_scaled(product, run->shift, v, size);
    progress_show("products", (double)++run->products, 0);
}

// Returns dsaupd's INFO. The values and vectors are filled if that is SOLVED.
static int run_arpack(Run *run, double *values, Matrix *vectors) {
    const Operator *matrix = run->matrix;
    const LanczosPlan *plan = &run->plan;
    if ((uint64_t)matrix->size * plan->basis > INT_MAX)
        fail("%zu words are too many for ARPACK to find %zu eigenvectors; threshold them",
             matrix->size, plan->wanted);
    prepare_blas();
    a_int size = (a_int)matrix->size, wanted = (a_int)plan->wanted, basis = (a_int)plan->basis;
    a_int work_size = basis * (basis + 8), request = 0, status = 1; // 1: the start is ours
    a_int parameters[PARAMETERS] = {[SHIFT_RULE] = 1, [RESTARTS] = MOST_RESTARTS, [MODE] = 1};
    a_int pointers[14] = {0};
    Matrix krylov = matrix_new(plan->basis, matrix->size);
    double *residual = allocate(matrix->size, sizeof(double));
    double *exchange = allocate(3 * matrix->size, sizeof(double));
    double *work = allocate((size_t)work_size, sizeof(double));
    for (size_t i = 0; i < matrix->size; i++)
        residual[i] = random_fraction(plan->seed, i) - 0.5;
    for (;;) {
        dsaupd_c(&request, "I", size, "LA", wanted, plan->tolerance, residual, basis, krylov.values,
                 size, parameters, pointers, exchange, work, work_size, &status);
        if (request != 1 && request != -1)
            break;
        multiply(run, exchange + pointers[0] - 1, exchange + pointers[1] - 1);
    }
    if (status == SOLVED && parameters[CONVERGED] < wanted)
        status = OUT_OF_RESTARTS;
    a_int *selection = allocate(plan->basis, sizeof *selection), extraction = 0;
    if (status == SOLVED)
        dseupd_c(1, "A", selection, values, vectors->values, size, 0, "I", size, "LA", wanted,
                 plan->tolerance, residual, basis, krylov.values, size, parameters, pointers,
                 exchange, work, work_size, &extraction);
    if (extraction != 0)
        fail(
            "ARPACK found the eigenvalues but not their vectors (dseupd's error %d); try another K",
            (int)extraction);
    matrix_free(&krylov);
    free(selection);
    free(residual);
    free(exchange);
    free(work);
    return (int)status;
}

// Finds the algebraically greatest eigenvalues, in rising order, and their vectors as rows.
// Adds to `products`. False, and no vectors, if they did not converge; any other trouble in
// ARPACK stops the tool with an error that names it.
static bool lanczos(const Operator *matrix, const LanczosPlan *plan, double *values,
                    Matrix *vectors, size_t *products) {
    Run run = {matrix, *plan, .products = *products};
    *vectors = matrix_new(plan->wanted, matrix->size);
    int status = run_arpack(&run, values, vectors);
    // ARPACK multiplies each start by the matrix, so it runs out of directions in one of low rank.
    // A shift gives full rank and the same vectors. For NO_SHIFTS its advice is a larger basis.
    if (status == NO_FACTORISATION || status == NO_SHIFTS) {
        run.shift = run.gain;
        run.plan.basis = smaller(2 * plan->basis, matrix->size);
        status = run_arpack(&run, values, vectors);
        for (size_t k = 0; status == SOLVED && k < plan->wanted; k++)
            values[k] -= run.shift;
    }
    *products = run.products;
    switch (status) {
    case SOLVED:
        return true;
    case ZERO_START: // only a matrix of zeros sends a random start to zero; any vectors will do
        for (size_t k = 0; k < plan->wanted; k++) {
            values[k] = 0;
            matrix_row(vectors, k)[k] = 1;
        }
        return true;
    case OUT_OF_RESTARTS:
        matrix_free(vectors);
        return false;
    case NO_SHIFTS:
    case NO_FACTORISATION:
        fail("ARPACK could not build a basis for %zu eigenvectors (dsaupd's error %d); try a "
             "smaller K",
             plan->wanted, status);
    case TRIDIAGONAL_FAILED:
        fail("LAPACK could not find the eigenvalues of ARPACK's tridiagonal matrix; try another K");
    default:
        fail("ARPACK refused its arguments (dsaupd's error %d)", status);
    }
}

enum { LEAST_BASIS = 20 };

// The short run that looks for a repeated eigenvalue, and the rows up to which it is never spared.
enum { PROBE_BASIS = 6, ALWAYS_SEARCHED = 2000 };
static const double PROBE_TOLERANCE = 0.02;

// The shares by which two entries of a vector, or two invariants, may differ and still be equal.
static const double ENTRY_ROUNDING = 1e-6, INVARIANT_ROUNDING = 1e-10;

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
// the others of a repeated eigenvalue only as rounding brings them in. So a short run
// from a new start, with the known pairs taken out, looks for an eigenvalue above the last one
// found. If there is one, a full run resolves it, and it takes the last one's place.
static bool add_missed_pair(const Operator *matrix, Eigenpairs *pairs, double tolerance,
                            uint64_t seed) {
    size_t last = pairs->vectors.rows - 1;
    // The shift doubles the last eigenvalue, and the margin is for its error.
    double least = pairs->values[last], threshold = 2 * least + 100 * tolerance * least, value;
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
        missed =
            lanczos(&deflated, &plans[i], &value, &vector, &pairs->products) && value > threshold;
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
        if (fabs(vector[i]) > fabs(vector[peak]) * (1 + ENTRY_ROUNDING))
            peak = i;
    return peak;
}

// In a large matrix, equal eigenvalues come from a symmetry that swaps rows, and their vectors
// live on the rows swapped. If no vector peaks at a row that shares its invariant with another, the
// search can be spared.
static bool may_have_repeats(const Operator *matrix, const Matrix *vectors) {
    if (!matrix->invariants || matrix->size <= ALWAYS_SEARCHED)
        return true;
    for (size_t k = 0; k < vectors->rows; k++) {
        size_t peak = peak_of(matrix_row(vectors, k), matrix->size);
        for (size_t i = 0; i < matrix->size; i++)
            if (i != peak && fabs(matrix->invariants[i] - matrix->invariants[peak]) <=
                                 INVARIANT_ROUNDING * fabs(matrix->invariants[peak]))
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
    if (!may_have_repeats(matrix, &pairs.vectors))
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
