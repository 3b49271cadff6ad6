#ifndef TTS_NUMERIC_FAST_LOG_H
#define TTS_NUMERIC_FAST_LOG_H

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

#endif
