// Tests sixteen bytes of text at once, and gives the answers as the bits of a number.
#ifndef TTS_TEXT_TOKENS_BYTE_VECTORS_H
#define TTS_TEXT_TOKENS_BYTE_VECTORS_H

#include <stdint.h>
#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { SCAN_STEP = 64 };

// The compiler's own vectors: SSE2 on x86 and NEON on ARM, both of which every such machine has.
typedef uint8_t Bytes __attribute__((vector_size(16)));
typedef int8_t Truths __attribute__((vector_size(16)));

static inline Bytes bytes_at(const char *text) {
    Bytes bytes;
    memcpy(&bytes, text, sizeof bytes);
    return bytes;
}

static inline Truths within(Bytes bytes, uint8_t first, uint8_t last) {
    return (Bytes)(bytes - first) <= (uint8_t)(last - first);
}

static inline uint64_t bits_of(Truths truths) {
#ifdef __SSE2__
    return (uint64_t)_mm_movemask_epi8((__m128i)truths);
#else
    uint64_t halves[2], top = 0x8080808080808080, gather = 0x0002040810204081;
    memcpy(halves, &truths, sizeof halves);
    return (halves[0] & top) * gather >> 56 | (halves[1] & top) * gather >> 56 << 8;
#endif
}

#endif
