#ifndef TTS_NUMERIC_FAST_LOG_H
#define TTS_NUMERIC_FAST_LOG_H

#include <stdint.h>
#include <string.h>

// The natural logarithm of a positive, normal float, to its full precision, in a form that the
// compiler vectorises: x = m 2^e with m near 1, and log m = 2 atanh((m − 1) / (m + 1)).
static inline __attribute__((always_inline)) float fast_log(float x) {
    const int32_t root_half = 0x3f3504f3, fraction = 0x7fffff;
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    int32_t exponent = (bits - root_half) >> 23;
    bits = ((bits - root_half) & fraction) + root_half;
    float m;
    memcpy(&m, &bits, sizeof m);
    float z = (m - 1) / (m + 1), s = z * z;
    return (float)exponent * 0.69314718F +
           z * (2 + s * (2.0F / 3 + s * (2.0F / 5 + s * (2.0F / 7 + s * (2.0F / 9)))));
}

// The entropy of a choice between two positive amounts, times their sum.
static inline __attribute__((always_inline)) float choice_entropy(float a, float b) {
    return a * fast_log((a + b) / a) + b * fast_log((a + b) / b);
}

#endif
