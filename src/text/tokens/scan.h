// Finds where the tokens of a line begin and end, 64 bytes at a step.
#ifndef TTS_TEXT_TOKENS_SCAN_H
#define TTS_TEXT_TOKENS_SCAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "base/cpu.h"

// Tokens are runs of anything but ASCII white space; or, in prose, runs of ASCII letters, digits,
// apostrophes and bytes beyond ASCII. Finer cuts are made later, once for each distinct token.
typedef struct {
    const char *text; // 64 bytes must be readable past `end`
    size_t at, end;
    bool prose;
    CpuLevel level; // the best instructions that it may use
} Scanner;

// Stores the start and the end of up to `most` further tokens, `most` being at least 64, and
// returns how many. 0 when none is left.
size_t scan_tokens(Scanner *scanner, uint32_t *edges, size_t most);

// The pieces of a scan, for any search that tests many bytes at once. They give their answers as
// the bits of a number.

enum { SCAN_STEP = 64 };

// The compiler's own vectors: SSE2 on x86 and NEON on ARM, both of which every such machine has.
typedef uint8_t Bytes __attribute__((vector_size(16)));
typedef int8_t ByteMask __attribute__((vector_size(16)));

static inline Bytes bytes_at(const char *text) {
    Bytes bytes;
    memcpy(&bytes, text, sizeof bytes);
    return bytes;
}

static inline ByteMask within(Bytes bytes, uint8_t first, uint8_t last) {
    return (Bytes)(bytes - first) <= (uint8_t)(last - first);
}

static inline uint64_t bits_of(ByteMask mask) {
#ifdef __SSE2__
    return (uint64_t)_mm_movemask_epi8((__m128i)mask);
#else
    uint64_t halves[2], top = 0x8080808080808080, gather = 0x0002040810204081;
    memcpy(halves, &mask, sizeof halves);
    return (halves[0] & top) * gather >> 56 | (halves[1] & top) * gather >> 56 << 8;
#endif
}

#endif
