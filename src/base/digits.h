// The arithmetic of reading and writing decimal numbers quickly. Digits go eight at a time in the
// bytes of one word, with the first in the lowest byte.
#ifndef TTS_BASE_DIGITS_H
#define TTS_BASE_DIGITS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

// Exclusive or with this turns eight characters into their digits, and back.
#define ZERO_CHARACTERS ((uint64_t)0x3030303030303030)

enum { EXACT_POWERS = 22 };
static const double POWER[EXACT_POWERS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                               1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                               1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
static const uint64_t WHOLE_POWER[9] = {1,      10,      100,      1000,     10000,
                                        100000, 1000000, 10000000, 100000000};

// value * 10^exponent, for an exponent within twice EXACT_POWERS of zero.
static inline double times_ten_to(double value, int exponent) {
    if (exponent > EXACT_POWERS)
        return value * POWER[EXACT_POWERS] * POWER[exponent - EXACT_POWERS];
    if (exponent < -EXACT_POWERS)
        return value / POWER[EXACT_POWERS] / POWER[-exponent - EXACT_POWERS];
    return exponent >= 0 ? value * POWER[exponent] : value / POWER[-exponent];
}

static inline uint64_t load_digits(const char *text) {
    uint64_t characters;
    memcpy(&characters, text, sizeof characters);
    return characters ^ ZERO_CHARACTERS;
}

static inline void store_digits(char *text, uint64_t digits) {
    digits ^= ZERO_CHARACTERS;
    memcpy(text, &digits, sizeof digits);
}

static inline bool are_digits(uint64_t bytes) {
    return !((bytes | (bytes + 0x7676767676767676)) & 0x8080808080808080);
}

// Neighbours are joined into twos, those into fours, and those into the number.
static inline uint64_t join_digits(uint64_t digits) {
    digits = (digits * 2561 >> 8) & 0x00ff00ff00ff00ff;
    digits = (digits * 6553601 >> 16) & 0x0000ffff0000ffff;
    return digits * 42949672960001 >> 32;
}

// The reverse, for a value below 10^8.
static inline uint64_t split_digits(uint32_t value) {
    uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    uint64_t hundreds = fours * 10486 >> 20 & 0x0000007f0000007f;
    uint64_t twos = hundreds | (fours - hundreds * 100) << 16;
    uint64_t tens = twos * 103 >> 10 & 0x000f000f000f000f;
    return tens | (twos - tens * 10) << 8;
}

enum { USUAL_REAL_OVERREAD = 20 };

// Reads the forms in which we write all but a few of our numbers, 0.0123 and -1.23e-05, to the same
// bits as parse_real and with no branch that depends on the form. False leaves the text to
// parse_real. USUAL_REAL_OVERREAD bytes must be readable from `text` on.
static inline bool parse_usual_real(const char *text, size_t length, double *value) {
    uint64_t negative = *text == '-';
    text += negative;
    length -= negative;
    if (length < 4)
        return false;
    const unsigned char *tail = (const unsigned char *)text + length - 4;
    uint64_t lead = (uint64_t)(*text - '0'), tens = tail[2] - (uint64_t)'0',
             ones = tail[3] - (uint64_t)'0';
    uint64_t scientific =
        -(uint64_t)((tail[0] == 'e') & (tail[1] == '-') & (tens < 10) & (ones < 10));
    uint64_t decimals = length - 2 - (scientific & 4),
             shift = decimals + (scientific & (10 * tens + ones));
    if ((lead > 9) | (text[1] != '.') | (decimals - 1 > 14) | (shift > EXACT_POWERS))
        return false;
    double sign = 1 - 2 * (int)negative;
    // Most cells of a topics table are small and have six digits, which fit in one word.
    if (scientific && decimals <= 6) {
        uint64_t digits = (load_digits(text) >> 16 << 8 | lead) << (56 - 8 * decimals);
        *value = (double)(int64_t)join_digits(digits) / POWER[shift] * sign;
        return are_digits(digits);
    }
    uint64_t early = decimals < 8 ? decimals : 8, late = decimals - early;
    uint64_t first = load_digits(text + 2) << (64 - 8 * early), second = load_digits(text + 10)
                                                                         << 8 << (56 - 8 * late);
    uint64_t figures =
        (lead * WHOLE_POWER[early] + join_digits(first)) * WHOLE_POWER[late] + join_digits(second);
    *value = (double)(int64_t)figures / POWER[shift] * sign;
    return are_digits(first) && are_digits(second) && figures >> 53 == 0;
}

#endif
