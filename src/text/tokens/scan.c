#include "text/tokens/scan.h"

static inline uint64_t token_bytes(const char *text, bool prose) {
    uint64_t mask = 0;
    for (size_t at = 0; at < SCAN_STEP; at += sizeof(Bytes)) {
        Bytes bytes = bytes_at(text + at);
        ByteMask inside = prose ? within(bytes | 0x20, 'a', 'z') | within(bytes, '0', '9') |
                                      (bytes == '\'') | (bytes >= 0x80)
                                : ~(within(bytes, '\t', '\r') | within(bytes, 0x1c, ' '));
        mask |= bits_of(inside) << at;
    }
    return mask;
}

// Stores the position of each set bit after `base`, and returns how many. There is room for
// SCAN_STEP.
static inline size_t store_positions(uint64_t bits, uint32_t base, uint32_t *positions) {
    size_t count = 0;
    for (; bits; bits &= bits - 1)
        positions[count++] = base + (uint32_t)__builtin_ctzll(bits);
    return count;
}

typedef uint64_t ByteTest(const char *text, bool prose);
typedef size_t PositionStore(uint64_t bits, uint32_t base, uint32_t *positions);

__attribute__((always_inline)) static inline size_t
scan_with(ByteTest *test, PositionStore *store, Scanner *scanner, uint32_t *edges, size_t most) {
    size_t at = scanner->at, end = scanner->end, found = 0;
    for (uint64_t carry = 0; at <= end && found + SCAN_STEP <= 2 * most; at += SCAN_STEP) {
        uint64_t inside = test(scanner->text + at, scanner->prose);
        if (end - at < SCAN_STEP)
            inside &= ((uint64_t)1 << (end - at)) - 1;
        found += store(inside ^ (inside << 1 | carry), (uint32_t)at, edges + found);
        carry = inside >> (SCAN_STEP - 1);
    }
    scanner->at = found % 2 ? edges[found - 1] : at; // a token cut short is scanned again
    return found / 2;
}

#ifdef HAS_X86_KERNELS
#include <immintrin.h>

FOR_AVX512 static inline uint64_t wide_within(__m512i bytes, char first, char last) {
    return _mm512_cmple_epu8_mask(_mm512_sub_epi8(bytes, _mm512_set1_epi8(first)),
                                  _mm512_set1_epi8((char)(last - first)));
}

FOR_AVX512 static inline uint64_t wide_token_bytes(const char *text, bool prose) {
    __m512i bytes = _mm512_loadu_si512(text);
    if (!prose)
        return ~(wide_within(bytes, '\t', '\r') | wide_within(bytes, 0x1c, ' '));
    return wide_within(_mm512_or_si512(bytes, _mm512_set1_epi8(0x20)), 'a', 'z') |
           wide_within(bytes, '0', '9') | wide_within(bytes, '\'', '\'') |
           _mm512_movepi8_mask(bytes);
}

// Has no loop over the bits, since the branch at its end would be mispredicted.
FOR_AVX512 static inline size_t wide_store_positions(uint64_t bits, uint32_t base,
                                                     uint32_t *positions) {
    enum { LANES = 16 };
    __m512i lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    size_t count = 0;
    for (uint32_t at = 0; at < SCAN_STEP; at += LANES) {
        __mmask16 some = (__mmask16)(bits >> at);
        __m512i all = _mm512_add_epi32(lanes, _mm512_set1_epi32((int)(base + at)));
        _mm512_storeu_si512(positions + count, _mm512_mask_compress_epi32(all, some, all));
        count += (size_t)__builtin_popcount(some);
    }
    return count;
}

FOR_AVX512 static size_t scan_wide(Scanner *scanner, uint32_t *edges, size_t most) {
    return scan_with(wide_token_bytes, wide_store_positions, scanner, edges, most);
}
#endif

size_t scan_tokens(Scanner *scanner, uint32_t *edges, size_t most) {
#ifdef HAS_X86_KERNELS
    if (scanner->level == CPU_AVX512)
        return scan_wide(scanner, edges, most);
#endif
    return scan_with(token_bytes, store_positions, scanner, edges, most);
}
