// Numbers as text, several times as fast as printf and strtod, and never subject to a locale.
#ifndef TTS_BASE_NUMBER_H
#define TTS_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { NUMBER_ROOM = 48 };

// The greatest count, and the greatest total of counts: a double holds every whole number to here.
#define MOST_COUNT ((uint64_t)1 << 53)

// Each writes at `text`, which has NUMBER_ROOM bytes, and returns the length. No terminator.
size_t format_count(char *text, uint64_t value);
// As %.*g for 1 to 15 digits, except that a value within rounding of a tie may go either way.
size_t format_real(char *text, double value, int digits);
// The same, but a whole number has all of its digits, since it may be an id.
size_t format_real_or_id(char *text, double value, int digits);

// Writes each value and a tab after it, with NA for NaN. `text` has NUMBER_ROOM bytes for each.
size_t format_reals(char *text, const double *values, size_t count, int digits);

// Rounds each value to so many digits, up to 15: to just what writing and parsing it would give.
void round_reals(double *values, size_t count, int digits);

// Each takes the whole of `text`, or returns false. A real is finite and decimal, and is within
// two units in the last place. A count is whole, however it is spelled: 12, 12.0, 1e+06.
bool parse_real(const char *text, size_t length, double *value);
bool parse_count(const char *text, size_t length, uint64_t *value);

#endif
