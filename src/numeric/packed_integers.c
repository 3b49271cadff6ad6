#include "numeric/packed_integers.h"

#include "base/cpu.h"

typedef uint8_t Unaligned8;
typedef uint16_t Unaligned16 __attribute__((aligned(1), may_alias));
typedef uint32_t Unaligned32 __attribute__((aligned(1), may_alias));
typedef uint64_t Unaligned64 __attribute__((aligned(1), may_alias));

// Runs LOOP(type) with the type that is `width` bytes wide.
#define BY_WIDTH(width, LOOP)                                                                      \
    if ((width) == 1) {                                                                            \
        LOOP(Unaligned8)                                                                           \
    } else if ((width) == 2) {                                                                     \
        LOOP(Unaligned16)                                                                          \
    } else if ((width) == 4) {                                                                     \
        LOOP(Unaligned32)                                                                          \
    } else {                                                                                       \
        LOOP(Unaligned64)                                                                          \
    }

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types
#define STORE(Narrow)                                                                              \
    for (size_t i = 0; i < count; i++)                                                             \
        ((Narrow *)packed)[i] = (Narrow)values[i];
#define LOAD(Narrow)                                                                               \
    for (size_t i = 0; i < count; i++)                                                             \
        values[i] = (__typeof__(*values))((const Narrow *)packed)[i];
// NOLINTEND(bugprone-macro-parentheses)

static uint8_t width_of(uint64_t bits) {
    return bits >> 32 ? 8 : bits >> 16 ? 4 : bits >> 8 ? 2 : 1;
}

VECTORISED uint8_t width_for_32(const uint32_t *values, size_t count) {
    uint32_t bits = 0;
    for (size_t i = 0; i < count; i++)
        bits |= values[i];
    return width_of(bits);
}

VECTORISED uint8_t width_for_64(const uint64_t *values, size_t count) {
    uint64_t bits = 0;
    for (size_t i = 0; i < count; i++)
        bits |= values[i];
    return width_of(bits);
}

VECTORISED char *narrow_32(char *restrict packed, unsigned width, const uint32_t *restrict values,
                           size_t count) {
    BY_WIDTH(width, STORE)
    return packed + count * width;
}

VECTORISED char *narrow_64(char *restrict packed, unsigned width, const uint64_t *restrict values,
                           size_t count) {
    BY_WIDTH(width, STORE)
    return packed + count * width;
}

VECTORISED const char *widen_32(uint32_t *restrict values, size_t count,
                                const char *restrict packed, unsigned width) {
    BY_WIDTH(width, LOAD)
    return packed + count * width;
}

VECTORISED const char *widen_64(uint64_t *restrict values, size_t count,
                                const char *restrict packed, unsigned width) {
    BY_WIDTH(width, LOAD)
    return packed + count * width;
}

VECTORISED const char *widen_to_float(float *restrict values, size_t count,
                                      const char *restrict packed, unsigned width) {
    BY_WIDTH(width, LOAD)
    return packed + count * width;
}
