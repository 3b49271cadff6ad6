#include "numeric/lanczos.h"

#include <arpack.h>
#include <limits.h>
#include <math.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/progress.h"
#include "numeric/blas.h"
#include "numeric/random.h"
#include "numeric/vector.h"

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

bool lanczos(const Operator *matrix, const LanczosPlan *plan, double *values, Matrix *vectors,
             size_t *products) {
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
