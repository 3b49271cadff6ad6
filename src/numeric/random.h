// Seeded random numbers: GSL's Tausworthe generator, which is the same on every machine.
#ifndef TTS_NUMERIC_RANDOM_H
#define TTS_NUMERIC_RANDOM_H

#include <gsl/gsl_rng.h>
#include <stdint.h>

// The streams of one seed are unrelated, unless their keys are equal. Release with gsl_rng_free.
gsl_rng *random_new(uint64_t seed, uint64_t stream);

// The 32 bits from which GSL starts a stream. Among thousands of streams two may well have the same
// key, and are then the same throughout, so a caller that takes so many must compare their keys.
uint32_t random_key(uint64_t seed, uint64_t stream);

// Well-mixed bits that depend on the two numbers alone, for choices that must not depend on order.
static inline uint64_t random_bits(uint64_t seed, uint64_t counter) {
    uint64_t bits = (seed + 1) * 0xd1342543de82ef95 + (counter + 1) * 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

// The same, as a number in [0, 1).
static inline double random_fraction(uint64_t seed, uint64_t counter) {
    return (double)(random_bits(seed, counter) >> 11) * 0x1p-53;
}

#endif
