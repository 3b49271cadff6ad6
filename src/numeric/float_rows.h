// Loops over rows of floats whose width is a multiple of eight. They are written so that the
// compiler vectorises them with no loop over a remainder, which would cost as much as a short row.
#ifndef TTS_NUMERIC_FLOAT_ROWS_H
#define TTS_NUMERIC_FLOAT_ROWS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

// A positive, normal float is m 2^e with the fraction m between √½ and √2. These give e and m.
enum { ROOT_HALF_BITS = 0x3f3504f3, FRACTION_BITS = 0x7fffff };

static inline __attribute__((always_inline)) int32_t exponent_of(float x) {
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return (bits - ROOT_HALF_BITS) >> 23;
}

static inline __attribute__((always_inline)) float fraction_of(float x) {
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits = ((bits - ROOT_HALF_BITS) & FRACTION_BITS) + ROOT_HALF_BITS;
    memcpy(&x, &bits, sizeof x);
    return x;
}

// The natural logarithm of such a float, to its full precision, in a form that the compiler
// vectorises: log m = 2 atanh((m − 1) / (m + 1)).
static inline __attribute__((always_inline)) float fast_log(float x) {
    float m = fraction_of(x);
    float z = (m - 1) / (m + 1), s = z * z;
    return (float)exponent_of(x) * 0.69314718F +
           z * (2 + s * (2.0F / 3 + s * (2.0F / 5 + s * (2.0F / 7 + s * (2.0F / 9)))));
}

// The entropy of a choice between two positive amounts, times their sum.
static inline __attribute__((always_inline)) float choice_entropy(float a, float b) {
    return a * fast_log((a + b) / a) + b * fast_log((a + b) / b);
}

// No row is empty, and the test says so, lest the compiler warn that a row may be left unset.
#define FOR_LANES(k, width)                                                                        \
    for (size_t first_ = 0; !first_ || first_ < (width); first_ += 8)                              \
    _Pragma("omp simd") for (size_t k = first_; (k) < first_ + 8; (k)++)

static inline __attribute__((always_inline)) float row_sum(const float *row, size_t width) {
    float lanes[8] = {0};
    FOR_LANES(k, width) lanes[k - first_] += row[k];
    return ((lanes[0] + lanes[4]) + (lanes[1] + lanes[5])) +
           ((lanes[2] + lanes[6]) + (lanes[3] + lanes[7]));
}

#endif
