#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/digits.h"

enum { LONGEST_NUMBER = 400 };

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
