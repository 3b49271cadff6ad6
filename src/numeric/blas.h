// The BLAS routines in which ARPACK spends its own time, vectorised and threaded.
//
// The BLAS that comes with ARPACK is often the reference one, which is neither. The dynamic linker
// binds ARPACK to these definitions in place of that library's. Arguments are as BLAS has them.
#ifndef TTS_NUMERIC_BLAS_H
#define TTS_NUMERIC_BLAS_H

// y = alpha A x + beta y, or the same with Aᵀ
void dgemv_(const char *trans, const int *m, const int *n, const double *alpha, const double *a,
            const int *lda, const double *x, const int *incx, const double *beta, double *y,
            const int *incy);

// A += alpha x yᵀ
void dger_(const int *m, const int *n, const double *alpha, const double *x, const int *incx,
           const double *y, const int *incy, double *a, const int *lda);

// ‖x‖, for entries whose squares a double can hold
double dnrm2_(const int *n, const double *x, const int *incx);

// y = x
void dcopy_(const int *n, const double *x, const int *incx, double *y, const int *incy);

// Call before ARPACK. It links the routines above in, and keeps a threaded BLAS to one thread for
// the rest: its sums would vary with the thread count, and its threads would compete with ours.
void prepare_blas(void);

#endif
