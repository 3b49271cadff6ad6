#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXACT_POWERS = 22, LONGEST_NUMBER = 400 };

static const double POWER[EXACT_POWERS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                               1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                               1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

// value * 10^exponent, for an exponent within twice EXACT_POWERS of zero.
static inline double times_ten_to(double value, int exponent) {
    if (exponent > EXACT_POWERS)
        return value * POWER[EXACT_POWERS] * POWER[exponent - EXACT_POWERS];
    if (exponent < -EXACT_POWERS)
        return value / POWER[EXACT_POWERS] / POWER[-exponent - EXACT_POWERS];
    return exponent >= 0 ? value * POWER[exponent] : value / POWER[-exponent];
}

size_t format_count(char *text, uint64_t value) {
    size_t length = 1;
    for (uint64_t rest = value; rest >= 10; rest /= 10)
        length++;
    for (size_t at = length; at-- > 0; value /= 10)
        text[at] = (char)('0' + value % 10);
    return length;
}

// The eight decimal digits of a value below 10^8, a byte each, split by halves side by side.
static inline uint64_t eight_digits(uint64_t value) {
    uint64_t fours = value / 10000 | value % 10000 << 32;
    uint64_t hundreds = fours * 10486 >> 20 & 0x0000007f0000007f;
    uint64_t twos = hundreds | (fours - hundreds * 100) << 16;
    uint64_t tens = twos * 103 >> 10 & 0x000f000f000f000f;
    return (tens | (twos - tens * 10) << 8) + 0x3030303030303030;
}

// Rounds a positive value to a whole number of `digits` digits, times 10^(*exponent - digits + 1).
static inline uint64_t round_to_digits(double value, int digits, int *exponent) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    *exponent = ((int)(bits >> 52) - 1023) * 78913 >> 18; // log10(2); right, or too low by one
    double scaled = times_ten_to(value, digits - 1 - *exponent) + 0.5;
    if (scaled >= POWER[digits])
        scaled = times_ten_to(value, digits - 1 - ++*exponent) + 0.5;
    return (uint64_t)(int64_t)scaled;
}

// Places the point as %g does. Copies are of fixed length, and may run on into the spare room.
static inline size_t lay_out(char *text, const char *figures, size_t kept, int exponent,
                             int digits) {
    if (exponent < 0 && exponent >= -4) {
        size_t lead = (size_t)(1 - exponent);
        memset(text, '0', 8);
        text[1] = '.';
        memcpy(text + lead, figures, 16);
        return lead + kept;
    }
    bool scientific = exponent < 0 || exponent >= digits;
    size_t whole = scientific ? 1 : (size_t)exponent + 1;
    memcpy(text, figures, 16);
    text[whole] = '.';
    memcpy(text + whole + 1, figures + whole, 16);
    size_t length = kept > whole ? kept + 1 : whole;
    if (!scientific)
        return length;
    text[length] = 'e';
    text[length + 1] = exponent < 0 ? '-' : '+';
    text[length + 2] = (char)('0' + abs(exponent) / 10);
    text[length + 3] = (char)('0' + abs(exponent) % 10);
    return length + 4;
}

size_t format_real(char *text, double value, int digits) {
    double size = fabs(value);
    if (size == 0)
        return format_count(text, 0);
    if (!(size > 1e-28 && size < 1e28))
        return (size_t)snprintf(text, NUMBER_ROOM, "%.*g", digits, value);
    int exponent;
    uint64_t whole = round_to_digits(size, digits, &exponent);
    uint64_t padded[6] = {eight_digits(whole / 100000000), eight_digits(whole % 100000000)};
    const char *figures = (const char *)padded + 16 - digits;
    size_t kept = (size_t)digits, sign = value < 0;
    while (kept > 1 && figures[kept - 1] == '0')
        kept--;
    *text = '-';
    return sign + lay_out(text + sign, figures, kept, exponent, digits);
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline const char *take_digits(const char *at, const char *end, uint64_t *value) {
    uint64_t sum = *value;
    for (uint64_t eight; end - at >= 8; at += 8) { // eight digits at once, joined by halves
        memcpy(&eight, at, 8);
        eight ^= 0x3030303030303030;
        if ((eight | (eight + 0x7676767676767676)) & 0x8080808080808080)
            break;
        eight = (eight * 10 + (eight >> 8)) & 0x00ff00ff00ff00ff;
        eight = (eight * 100 + (eight >> 16)) & 0x0000ffff0000ffff;
        sum = sum * 100000000 + (uint32_t)(eight * 10000 + (eight >> 32));
    }
    for (; at < end && is_digit(*at); at++)
        sum = sum * 10 + (uint64_t)(*at - '0');
    *value = sum;
    return at;
}

static inline const char *take_sign(const char *at, const char *end, bool *negative) {
    *negative = at < end && *at == '-';
    return at + (at < end && (*at == '-' || *at == '+'));
}

static bool parse_slowly(const char *text, size_t length, double *value) {
    char terminated[LONGEST_NUMBER + 1];
    if (length > LONGEST_NUMBER)
        return false;
    memcpy(terminated, text, length);
    terminated[length] = '\0';
    *value = strtod(terminated, NULL);
    return isfinite(*value);
}

bool parse_real(const char *text, size_t length, double *value) {
    const char *end = text + length;
    bool negative, shrinks = false;
    uint64_t figures = 0, power = 0;
    const char *first = take_sign(text, end, &negative), *at = take_digits(first, end, &figures);
    ptrdiff_t digits = at - first, decimals = 0, power_digits = 0;
    if (at < end && *at == '.') {
        first = at + 1;
        at = take_digits(first, end, &figures);
        decimals = at - first;
    }
    if (at < end && (*at == 'e' || *at == 'E')) {
        first = take_sign(at + 1, end, &shrinks);
        at = take_digits(first, end, &power);
        power_digits = at - first;
        if (!power_digits)
            return false;
    }
    if (at != end || digits + decimals == 0)
        return false;
    if (digits + decimals > 19 || power_digits > 3 || figures > MOST_COUNT)
        return parse_slowly(text, length, value);
    int exponent = (shrinks ? -(int)power : (int)power) - (int)decimals;
    if (abs(exponent) > 2 * EXACT_POWERS)
        return parse_slowly(text, length, value);
    double size = times_ten_to((double)(int64_t)figures, exponent);
    *value = negative ? -size : size;
    return true;
}

bool parse_count(const char *text, size_t length, uint64_t *value) {
    *value = 0;
    if (length && length <= 19 && take_digits(text, text + length, value) == text + length)
        return *value <= MOST_COUNT;
    double real;
    if (!parse_real(text, length, &real) || real < 0 || real > (double)MOST_COUNT ||
        real != floor(real))
        return false;
    *value = (uint64_t)real;
    return true;
}
