// Arrays of whole numbers stored in 1, 2, 4 or 8 bytes each, at any alignment.
#ifndef TTS_NUMERIC_PACKED_INTEGERS_H
#define TTS_NUMERIC_PACKED_INTEGERS_H

#include <stddef.h>
#include <stdint.h>

// The fewest bytes that hold every value.
uint8_t width_for_32(const uint32_t *values, size_t count);
uint8_t width_for_64(const uint64_t *values, size_t count);

// Each returns the end of the packed bytes.
char *narrow_32(char *packed, unsigned width, const uint32_t *values, size_t count);
char *narrow_64(char *packed, unsigned width, const uint64_t *values, size_t count);
const char *widen_32(uint32_t *values, size_t count, const char *packed, unsigned width);
const char *widen_64(uint64_t *values, size_t count, const char *packed, unsigned width);
const char *widen_to_float(float *values, size_t count, const char *packed, unsigned width);

#endif
