// Arithmetic on arrays of doubles, and their order. It is inline, since most arrays are K long and
// a call would cost as much.
#ifndef TTS_NUMERIC_VECTOR_H
#define TTS_NUMERIC_VECTOR_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

static inline void vector_copy(double *to, const double *from, size_t size) {
    if (size)
        memcpy(to, from, size * sizeof *to);
}

static inline void vector_fill(double *x, double value, size_t size) {
    for (size_t i = 0; i < size; i++)
        x[i] = value;
}

static inline double vector_sum(const double *x, size_t size) {
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += x[i];
    return sum;
}

static inline double vector_dot(const double *x, const double *y, size_t size) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < size; i++)
        sum += x[i] * y[i];
    return sum;
}

static inline double squared_distance(const double *x, const double *y, size_t size) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < size; i++)
        sum += (x[i] - y[i]) * (x[i] - y[i]);
    return sum;
}

static inline void vector_scale(double *x, double factor, size_t size) {
    for (size_t i = 0; i < size; i++)
        x[i] *= factor;
}

static inline void vector_add_scaled(double *restrict to, double factor, const double *restrict x,
                                     size_t size) {
    for (size_t i = 0; i < size; i++)
        to[i] += factor * x[i];
}

// Scales to a sum of 1, unless the sum is not positive. Returns the sum that it had.
static inline double vector_normalise(double *x, size_t size) {
    double sum = vector_sum(x, size);
    for (size_t i = 0; sum > 0 && i < size; i++)
        x[i] /= sum;
    return sum;
}

// The first position of the greatest entry.
static inline size_t vector_argmax(const double *x, size_t size) {
    size_t best = 0;
    for (size_t i = 1; i < size; i++)
        if (x[i] > x[best])
            best = i;
    return best;
}

// Positions by falling value, the earlier first in a tie. The caller frees the result.
uint32_t *order_by_falling(const double *values, size_t size);

#endif
