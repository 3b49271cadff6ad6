// Random numbers that are the same on every machine: seeded generators (GSL's Tausworthe), hashes
// for choices that must not depend on order, and multinomial counts of words.
#ifndef TTS_NUMERIC_RANDOM_H
#define TTS_NUMERIC_RANDOM_H

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>
#include <stdint.h>

#include "base/names.h"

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

// A name's key is 64 well-mixed bits that depend on its text alone. Random choices that are made by
// keys come out the same however the words are numbered, and so however the input is sharded.
//
// Extends `keys`, which has those of the first `known` names, to all names. The caller frees them.
uint64_t *name_keys(const Names *names, uint64_t *keys, size_t known);

// A distribution over words, ready to be drawn from.
typedef struct {
    size_t size;
    double *chances; // summing to 1
    gsl_ran_discrete_t *alias;
} Sampler;

// Chance i is in proportion to weights[i * stride].
Sampler sampler_new(const double *weights, size_t size, size_t stride);
void sampler_free(Sampler *sampler);

// One document's cells. Draws add up until it is cleared.
typedef struct {
    size_t size;
    uint32_t *words;
    uint64_t *counts;
    uint32_t *places; // for each word, one more than its cell, or 0
} Draws;

Draws draws_new(size_t word_count);
void draws_add(Draws *draws, uint32_t word, uint64_t count);
void draws_clear(Draws *draws);
void draws_free(Draws *draws);

// Takes time in proportion to the tokens or to the words, whichever are fewer.
void draw_words(const Sampler *sampler, gsl_rng *generator, uint64_t tokens, Draws *draws);

// Past 2^31 trials, which GSL cannot take, the Poisson or the normal limit stands in.
uint64_t draw_binomial(gsl_rng *generator, double chance, uint64_t trials);

#endif
