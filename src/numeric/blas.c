#include "numeric/blas.h"

#include <dlfcn.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "base/cpu.h"
#include "base/memory.h"
#include "base/threads.h"
#include "numeric/matrix.h"

// Each thread keeps to the same stripes of rows from call to call, so they stay in its cache.
// Stripes are added in order, so the result is the same for any number of threads.
enum { STRIPE = 1024, LANES = 16, LEAST_SHARED = 1 << 15 };

// Column j starts at a[j * stride].
typedef struct {
    size_t rows, columns, stride;
    const double *a;
} ColumnMajor;

VECTORISED static void stripe_dots(const ColumnMajor *A, size_t first, size_t size, const double *x,
                                   double *dots) {
    for (size_t j = 0; j < A->columns; j++) {
        const double *column = A->a + j * A->stride + first;
        double lanes[LANES] = {0}, sum = 0;
        size_t i = 0;
        for (; i + LANES <= size; i += LANES) {
#pragma omp simd
            for (size_t l = 0; l < LANES; l++)
                lanes[l] += column[i + l] * x[first + i + l];
        }
        for (; i < size; i++)
            sum += column[i] * x[first + i];
        for (size_t l = 0; l < LANES; l++)
            sum += lanes[l];
        dots[j] = sum;
    }
}

VECTORISED static void stripe_combination(const ColumnMajor *A, size_t first, size_t size,
                                          const double *x, double *restrict sums) {
    for (size_t j = 0; j < A->columns; j++) {
        const double *column = A->a + j * A->stride + first;
        for (size_t i = 0; i < size; i++)
            sums[i] += x[j] * column[i];
    }
}

static inline double blend(double alpha, double sum, double beta, const double *y) {
    return beta == 0 ? alpha * sum : alpha * sum + beta * *y;
}

static void gemv(const ColumnMajor *A, bool transposed, double alpha, const double *x, double beta,
                 double *y) {
    size_t stripes = round_up(A->rows, STRIPE) / STRIPE;
    double *dots = allocate(transposed ? stripes * A->columns : 0, sizeof *dots);
#pragma omp parallel for schedule(static)                                                          \
    num_threads(thread_count()) if (stripes > 1 && A->rows * A->columns >= LEAST_SHARED)
    for (size_t s = 0; s < stripes; s++) {
        size_t first = s * STRIPE, size = smaller(STRIPE, A->rows - first);
        if (transposed) {
            stripe_dots(A, first, size, x, dots + s * A->columns);
            continue;
        }
        double sums[STRIPE] = {0};
        stripe_combination(A, first, size, x, sums);
        for (size_t i = 0; i < size; i++)
            y[first + i] = blend(alpha, sums[i], beta, &y[first + i]);
    }
    for (size_t j = 0; transposed && j < A->columns; j++) {
        double sum = 0;
        for (size_t s = 0; s < stripes; s++)
            sum += dots[s * A->columns + j];
        y[j] = blend(alpha, sum, beta, &y[j]);
    }
    free(dots);
}

// BLAS counts from the far end of a vector whose step is negative.
static ptrdiff_t place(int i, int count, int step) {
    return (ptrdiff_t)(step > 0 ? i : i + 1 - count) * step;
}

void dgemv_(const char *trans, const int *m, const int *n, const double *alpha, const double *a,
            const int *lda, const double *x, const int *incx, const double *beta, double *y,
            const int *incy) {
    if (*m <= 0 || *n <= 0)
        return;
    ColumnMajor A = {(size_t)*m, (size_t)*n, (size_t)*lda, a};
    bool transposed = *trans != 'N' && *trans != 'n';
    if (*incx == 1 && *incy == 1) {
        gemv(&A, transposed, *alpha, x, *beta, y);
        return;
    }
    int in = transposed ? *m : *n, out = transposed ? *n : *m;
    double *packed = allocate((size_t)in + (size_t)out, sizeof *packed), *sums = packed + in;
    for (int i = 0; i < in; i++)
        packed[i] = x[place(i, in, *incx)];
    gemv(&A, transposed, 1, packed, 0, sums);
    for (int i = 0; i < out; i++)
        y[place(i, out, *incy)] = blend(*alpha, sums[i], *beta, &y[place(i, out, *incy)]);
    free(packed);
}

void dcopy_(const int *n, const double *x, const int *incx, double *y, const int *incy) {
    if (*n > 0 && *incx == 1 && *incy == 1)
        memmove(y, x, (size_t)*n * sizeof *y);
    else
        for (int i = 0; i < *n; i++)
            y[place(i, *n, *incy)] = x[place(i, *n, *incx)];
}

VECTORISED static void add_multiple(double *restrict to, double factor, const double *restrict x,
                                    size_t size) {
    for (size_t i = 0; i < size; i++)
        to[i] += factor * x[i];
}

void dger_(const int *m, const int *n, const double *alpha, const double *x, const int *incx,
           const double *y, const int *incy, double *a, const int *lda) {
    size_t rows = *m > 0 ? (size_t)*m : 0;
#pragma omp parallel for schedule(static)                                                          \
    num_threads(thread_count()) if (rows > STRIPE && rows * (size_t)*n >= LEAST_SHARED)
    for (size_t first = 0; first < rows; first += STRIPE) {
        double stripe[STRIPE];
        size_t size = smaller(STRIPE, rows - first);
        for (size_t i = 0; i < size; i++)
            stripe[i] = x[place((int)(first + i), *m, *incx)];
        for (int j = 0; j < *n; j++)
            add_multiple(a + (ptrdiff_t)j * *lda + first, *alpha * y[place(j, *n, *incy)], stripe,
                         size);
    }
}

VECTORISED static double sum_of_squares(const double *x, size_t size) {
    return vector_dot(x, x, size);
}

double dnrm2_(const int *n, const double *x, const int *incx) {
    double sum = *incx == 1 && *n > 0 ? sum_of_squares(x, (size_t)*n) : 0;
    for (int i = 0; *incx != 1 && i < *n; i++)
        sum += x[place(i, *n, *incx)] * x[place(i, *n, *incx)];
    return sqrt(sum);
}

void prepare_blas(void) {
    static const char *const setters[] = {"openblas_set_num_threads", "flexiblas_set_num_threads",
                                          "MKL_Set_Num_Threads", "bli_thread_set_num_threads"};
    for (size_t i = 0; i < COUNT_OF(setters); i++) {
        void *symbol = dlsym(RTLD_DEFAULT, setters[i]);
        void (*set_threads)(long);
        memcpy(&set_threads, &symbol, sizeof symbol);
        if (symbol)
            set_threads(1);
    }
}
