// Loops over rows of floats whose width is a multiple of eight. They are written so that the
// compiler vectorises them with no loop over a remainder, which would cost as much as a short row.
#ifndef TTS_NUMERIC_ROWS_H
#define TTS_NUMERIC_ROWS_H

#include <stddef.h>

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
