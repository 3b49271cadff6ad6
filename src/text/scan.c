#include "text/scan.h"

#include "text/byte_vectors.h"

static inline uint64_t token_bytes(const char *text, bool prose) {
    uint64_t mask = 0;
    for (size_t at = 0; at < SCAN_STEP; at += sizeof(Bytes)) {
        Bytes bytes = bytes_at(text + at);
        Truths inside = prose ? within(bytes | 0x20, 'a', 'z') | within(bytes, '0', '9') |
                                    (bytes == '\'') | (bytes >= 0x80)
                              : ~(within(bytes, '\t', '\r') | within(bytes, 0x1c, ' '));
        mask |= bits_of(inside) << at;
    }
    return mask;
}

size_t scan_tokens(Scanner *scanner, uint32_t *edges, size_t most) {
    size_t at = scanner->at, end = scanner->end, found = 0;
    for (uint64_t carry = 0; at <= end && found + SCAN_STEP <= 2 * most; at += SCAN_STEP) {
        uint64_t inside = token_bytes(scanner->text + at, scanner->prose);
        if (end - at < SCAN_STEP)
            inside &= ((uint64_t)1 << (end - at)) - 1;
        for (uint64_t changes = inside ^ (inside << 1 | carry); changes; changes &= changes - 1)
            edges[found++] = (uint32_t)at + (uint32_t)__builtin_ctzll(changes);
        carry = inside >> (SCAN_STEP - 1);
    }
    scanner->at = found % 2 ? edges[found - 1] : at; // a token cut short is scanned again
    return found / 2;
}
