#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/cpu.h"
#include "base/digits.h"
#include "base/memory.h"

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
    bool negative, power_is_negative = false;
    uint64_t figures = 0, power = 0;
    const char *first = take_sign(text, end, &negative), *at = take_digits(first, end, &figures);
    ptrdiff_t digits = at - first, decimals = 0, power_digits = 0;
    if (at < end && *at == '.') {
        first = at + 1;
        at = take_digits(first, end, &figures);
        decimals = at - first;
    }
    if (at < end && (*at == 'e' || *at == 'E')) {
        first = take_sign(at + 1, end, &power_is_negative);
        at = take_digits(first, end, &power);
        power_digits = at - first;
        if (!power_digits)
            return false;
    }
    if (at != end || digits + decimals == 0)
        return false;
    if (digits + decimals > 19 || power_digits > 3 || figures > MOST_COUNT)
        return parse_slowly(text, length, value);
    int exponent = (power_is_negative ? -(int)power : (int)power) - (int)decimals;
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

size_t format_count(char *text, uint64_t value) {
    size_t length = 1;
    for (uint64_t rest = value; rest >= 10; rest /= 10)
        length++;
    for (size_t at = length; at-- > 0; value /= 10)
        text[at] = (char)('0' + value % 10);
    return length;
}

// The decimal exponent of a positive value: right, or too low by one. The factor is log10(2).
static inline int low_exponent(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return ((int)(bits >> 52) - 1023) * 78913 >> 18;
}

// The whole part of `scaled` has `digits` digits. These are its first eight, and those after them,
// each filled up with zeros.
static inline uint64_t first_digits(double scaled, int digits) {
    return split_digits(digits <= 8 ? (uint32_t)(int)scaled * (uint32_t)WHOLE_POWER[8 - digits]
                                    : (uint32_t)(int)(scaled / POWER[digits - 8]));
}

static inline uint64_t later_digits(double scaled, int digits) {
    if (digits <= 8)
        return 0;
    double rest = scaled - (int)(scaled / POWER[digits - 8]) * POWER[digits - 8];
    return split_digits((uint32_t)(int)rest * (uint32_t)WHOLE_POWER[16 - digits]);
}

// Writes sixteen digits, less the zeros at their end, with the point where %g has it. Writes may
// run on into the spare room. The forms 0.00123 and 1.23e-05 are mixed at random in a table, so
// arithmetic chooses between them, and no branch.
static inline size_t write_digits(char *text, uint64_t first, uint64_t second, int exponent,
                                  int digits) {
    size_t is_fraction = (unsigned)(exponent + 4) < 4,
           is_scientific = (unsigned)(exponent + 4) >= (unsigned)digits + 4;
    size_t start = 1 + (-is_fraction & (size_t)-exponent);
    store_digits(text, 0);
    store_digits(text + start, first);
    store_digits(text + start + 8, second);
    size_t length = start + (size_t)(second ? 16 - __builtin_clzll(second) / 8
                                            : 8 - __builtin_clzll(first) / 8);
    if ((unsigned)(exponent - 1) < (unsigned)digits - 1) {
        size_t point = (size_t)exponent + 1;
        memmove(text, text + 1, point);
        text[point] = '.';
        return length > point + 1 ? length : point;
    }
    text[0] = (char)('0' + (first & 0xff & (is_fraction - 1)));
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
    int exponent = low_exponent(size);
    double scaled = times_ten_to(size, digits - 1 - exponent) + 0.5;
    if (scaled >= POWER[digits])
        scaled = times_ten_to(size, digits - 1 - ++exponent) + 0.5;
    scaled = (double)(int64_t)scaled;
    size_t sign = value < 0;
    *text = '-';
    return sign + write_digits(text + sign, first_digits(scaled, digits),
                               later_digits(scaled, digits), exponent, digits);
}

enum { BATCH = 16 };

typedef struct {
    uint64_t first[BATCH], second[BATCH];
    int exponents[BATCH];
    int is_ready[BATCH]; // 0 for a value that one exact power of ten does not scale
} Batch;

// The arithmetic of format_real, in loops that run a vector at a time.
VECTORISED static void prepare_batch(Batch *restrict batch, const double *restrict values,
                                     int digits) {
    int powers[BATCH];
    double factors[BATCH], wholes[BATCH], limit = POWER[digits];
#pragma omp simd
    for (size_t i = 0; i < BATCH; i++) {
        batch->exponents[i] = low_exponent(fabs(values[i]));
        int power = digits - 2 - batch->exponents[i];
        batch->is_ready[i] = (unsigned)power < EXACT_POWERS;
        powers[i] = power & -batch->is_ready[i];
    }
    for (size_t i = 0; i < BATCH; i++)
        factors[i] = POWER[powers[i]];
#pragma omp simd
    for (size_t i = 0; i < BATCH; i++) {
        double size = fabs(values[i]), more = size * (10 * factors[i]) + 0.5,
               less = size * factors[i] + 0.5;
        double whole = floor(more < limit ? more : less);
        batch->exponents[i] += more < limit ? 0 : 1;
        wholes[i] = whole < limit ? whole : 0;
    }
    for (size_t i = 0; i < BATCH; i++)
        batch->first[i] = first_digits(wholes[i], digits);
    for (size_t i = 0; i < BATCH; i++)
        batch->second[i] = later_digits(wholes[i], digits);
}

size_t format_real_or_id(char *text, double value, int digits) {
    if (value != floor(value) || value == 0)
        return format_real(text, value, digits);
    if (fabs(value) >= 0x1p64)
        return (size_t)snprintf(text, NUMBER_ROOM, "%.17g", value);
    *text = '-';
    return (value < 0) + format_count(text + (value < 0), (uint64_t)fabs(value));
}

size_t format_reals(char *text, const double *values, size_t count, int digits) {
    char *at = text;
    for (size_t done = 0; done < count; done += BATCH) {
        size_t size = smaller(BATCH, count - done);
        double padded[BATCH] = {0};
        memcpy(padded, values + done, size * sizeof *padded);
        Batch batch;
        if (size >= BATCH / 4)
            prepare_batch(&batch, padded, digits);
        for (size_t i = 0; i < size; i++) {
            if (size >= BATCH / 4 && batch.is_ready[i]) {
                *at = '-';
                at += padded[i] < 0;
                at += write_digits(at, batch.first[i], batch.second[i], batch.exponents[i], digits);
            } else {
                at = isnan(padded[i]) ? stpcpy(at, "NA") : at + format_real(at, padded[i], digits);
            }
            *at++ = '\t';
        }
    }
    return (size_t)(at - text);
}

void round_reals(double *values, size_t count, int digits) {
    for (double *value = values; value < values + count; value++) {
        int power = digits - 1 - low_exponent(*value);
        if (*value > 0 && power > 0 && power <= EXACT_POWERS) {
            power -= *value * POWER[power] + 0.5 >= POWER[digits];
            *value = (double)(int64_t)(*value * POWER[power] + 0.5) / POWER[power];
        } else {
            char text[NUMBER_ROOM];
            parse_real(text, format_real(text, *value, digits), value);
        }
    }
}
