// Draws multinomial counts of words.
#ifndef TTS_NUMERIC_SAMPLER_H
#define TTS_NUMERIC_SAMPLER_H

#include <gsl/gsl_randist.h>

#include "numeric/random.h"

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
