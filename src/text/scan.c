#include "text/scan.h"

#include <string.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { STEP = 64 };

// The compiler's own vectors: SSE2 on x86 and NEON on ARM, both of which every such machine has.
typedef uint8_t Bytes __attribute__((vector_size(16)));
typedef int8_t Truths __attribute__((vector_size(16)));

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

static inline uint64_t token_bytes(const char *text, bool prose) {
    uint64_t mask = 0;
    for (size_t at = 0; at < STEP; at += sizeof(Bytes)) {
        Bytes bytes;
        memcpy(&bytes, text + at, sizeof bytes);
        Truths inside = prose ? within(bytes | 0x20, 'a', 'z') | within(bytes, '0', '9') |
                                    (bytes == '\'') | (bytes >= 0x80)
                              : ~(within(bytes, '\t', '\r') | within(bytes, 0x1c, ' '));
        mask |= bits_of(inside) << at;
    }
    return mask;
}

size_t scan_tokens(Scanner *scanner, uint32_t *edges, size_t most) {
    size_t at = scanner->at, end = scanner->end, found = 0;
    for (uint64_t carry = 0; at <= end && found + STEP <= 2 * most; at += STEP) {
        uint64_t inside = token_bytes(scanner->text + at, scanner->prose);
        if (end - at < STEP)
            inside &= ((uint64_t)1 << (end - at)) - 1;
        for (uint64_t changes = inside ^ (inside << 1 | carry); changes; changes &= changes - 1)
            edges[found++] = (uint32_t)at + (uint32_t)__builtin_ctzll(changes);
        carry = inside >> (STEP - 1);
    }
    scanner->at = found % 2 ? edges[found - 1] : at; // a token cut short is scanned again
    return found / 2;
}
