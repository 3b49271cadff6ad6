#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/digits.h"

enum { LONGEST_NUMBER = 400 };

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

// Rounds a positive value to a whole number of `digits` digits, times 10^(*exponent - digits + 1).
// Which of two exponents is right is a toss-up, so both are tried rather than guessed.
static inline uint64_t round_to_digits(double value, int digits, int *exponent) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    int low = ((int)(bits >> 52) - 1023) * 78913 >> 18; // log10(2); right, or too low by one
    const double scaled[] = {times_ten_to(value, digits - 1 - low) + 0.5,
                             times_ten_to(value, digits - 2 - low) + 0.5};
    bool too_low = scaled[0] >= POWER[digits];
    *exponent = low + too_low;
    return (uint64_t)(int64_t)scaled[too_low];
}

// Writes the digits of `whole` and zeros after them, 16 in all. Returns how many come before the
// zeros at the end.
static inline size_t put_figures(char *text, uint64_t whole, int digits, char *leading) {
    uint64_t first, second = 0;
    if (digits <= 8) {
        first = split_digits((uint32_t)(whole * WHOLE_POWER[8 - digits]));
    } else {
        whole *= WHOLE_POWER[16 - digits];
        first = split_digits((uint32_t)(whole / WHOLE_POWER[8]));
        second = split_digits((uint32_t)(whole % WHOLE_POWER[8]));
    }
    store_digits(text, first);
    store_digits(text + 8, second);
    *leading = (char)('0' + (first & 0xff));
    return (size_t)(second ? 16 - __builtin_clzll(second) / 8 : 8 - __builtin_clzll(first) / 8);
}

// Places the point as %g does. Writes may run on into the spare room. The forms 0.00123 and
// 1.23e-05 are mixed at random in a table, so arithmetic chooses between them, and no branch.
static inline size_t lay_out(char *text, uint64_t whole, int exponent, int digits) {
    size_t is_fraction = (unsigned)(exponent + 4) < 4,
           is_scientific = (unsigned)(exponent + 4) >= (unsigned)digits + 4;
    size_t start = 1 + (-is_fraction & (size_t)-exponent);
    char leading;
    store_digits(text, 0);
    size_t length = start + put_figures(text + start, whole, digits, &leading);
    if ((unsigned)(exponent - 1) < (unsigned)digits - 1) {
        size_t point = (size_t)exponent + 1;
        memmove(text, text + 1, point);
        text[point] = '.';
        return length > point + 1 ? length : point;
    }
    text[0] = (char)('0' + ((leading - '0') & ((int)is_fraction - 1)));
    text[1] = '.';
    length -= length == 2;
    unsigned size = (unsigned)abs(exponent);
    text[length] = 'e';
    text[length + 1] = exponent < 0 ? '-' : '+';
    text[length + 2] = (char)('0' + size / 10);
    text[length + 3] = (char)('0' + size % 10);
    return length + 4 * is_scientific;
}

size_t format_real(char *text, double value, int digits) {
    double size = fabs(value);
    if (size == 0)
        return format_count(text, 0);
    if (!(size > 1e-28 && size < 1e28))
        return (size_t)snprintf(text, NUMBER_ROOM, "%.*g", digits, value);
    int exponent;
    uint64_t whole = round_to_digits(size, digits, &exponent);
    size_t sign = value < 0;
    *text = '-';
    return sign + lay_out(text + sign, whole, exponent, digits);
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline const char *take_digits(const char *at, const char *end, uint64_t *value) {
    uint64_t sum = *value;
    for (; end - at >= 8 && are_digits(load_digits(at)); at += 8)
        sum = sum * WHOLE_POWER[8] + join_digits(load_digits(at));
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
