#include "numeric/lanczos.h"

#include <arpack.h>
#include <limits.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/progress.h"
#include "numeric/blas.h"
#include "numeric/random.h"

enum { MOST_RESTARTS = 1000 };

// Positions in ARPACK's IPARAM, from 0.
enum { SHIFT_RULE = 0, RESTARTS = 2, CONVERGED = 4, MODE = 6, PARAMETERS = 11 };

bool lanczos(const Operator *matrix, const LanczosPlan *plan, double *values, Matrix *vectors,
             size_t *products) {
    if (matrix->size > INT_MAX / plan->basis)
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
        matrix->multiply(matrix->context, exchange + pointers[0] - 1, exchange + pointers[1] - 1);
        progress_show("products", (double)++*products, 0);
    }
    bool converged = status == 0 && parameters[CONVERGED] >= wanted;
    a_int *selection = allocate(plan->basis, sizeof *selection);
    *vectors = matrix_new(plan->wanted, matrix->size);
    if (converged)
        dseupd_c(1, "A", selection, values, vectors->values, size, 0, "I", size, "LA", wanted,
                 plan->tolerance, residual, basis, krylov.values, size, parameters, pointers,
                 exchange, work, work_size, &status);
    converged &= status == 0;
    if (!converged)
        matrix_free(vectors);
    matrix_free(&krylov);
    free(selection);
    free(residual);
    free(exchange);
    free(work);
    return converged;
}
