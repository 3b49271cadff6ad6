#include "numeric/random.h"

#include <math.h>

#include "base/memory.h"
#include "numeric/gsl_errors.h"
#include "numeric/matrix.h"

uint32_t random_key(uint64_t seed, uint64_t stream) {
    uint32_t key = (uint32_t)(random_bits(seed, stream) >> 32);
    return key ? key : 1; // the generator takes 0 for 1
}

gsl_rng *random_new(uint64_t seed, uint64_t stream) {
    catch_gsl_errors();
    gsl_rng *generator = gsl_rng_alloc(gsl_rng_taus113);
    gsl_rng_set(generator, random_key(seed, stream));
    return generator;
}

uint64_t *name_keys(const Names *names, uint64_t *keys, size_t known) {
    keys = reallocate(keys, names->count, sizeof *keys);
    for (size_t j = known; j < names->count; j++) {
        size_t length = names_length(names, j);
        keys[j] = length;
        for (size_t at = 0; at < length; at += sizeof(uint64_t)) {
            uint64_t piece = 0;
            memcpy(&piece, names_text(names, j) + at, smaller(sizeof piece, length - at));
            keys[j] = random_bits(keys[j], piece);
        }
    }
    return keys;
}

// GSL builds its table in 32 bytes a word, and uses most of them without checking that it got them.
// Asking for as much first, and for two of the steps by which the heap grows, turns a crash into a
// message.
static void require_room_for_table(size_t size) {
    free(reallocate(NULL, 32 * size + 2 * (size_t)HEAP_STEP, 1));
}

Sampler sampler_new(const double *weights, size_t size, size_t stride) {
    double *chances = allocate(size, sizeof *chances);
    for (size_t i = 0; i < size; i++)
        chances[i] = weights[i * stride];
    vector_normalise(chances, size);
    catch_gsl_errors();
    require_room_for_table(size);
    return (Sampler){size, chances, gsl_ran_discrete_preproc(size, chances)};
}

void sampler_free(Sampler *sampler) {
    free(sampler->chances);
    gsl_ran_discrete_free(sampler->alias);
}

Draws draws_new(size_t word_count) {
    return (Draws){0, allocate(word_count, sizeof(uint32_t)),
                   allocate(word_count, sizeof(uint64_t)), allocate(word_count, sizeof(uint32_t))};
}

void draws_add(Draws *draws, uint32_t word, uint64_t count) {
    if (!count)
        return;
    if (!draws->places[word]) {
        draws->words[draws->size] = word;
        draws->counts[draws->size++] = 0;
        draws->places[word] = (uint32_t)draws->size;
    }
    draws->counts[draws->places[word] - 1] += count;
}

void draws_clear(Draws *draws) {
    while (draws->size)
        draws->places[draws->words[--draws->size]] = 0;
}

void draws_free(Draws *draws) {
    free(draws->words);
    free(draws->counts);
    free(draws->places);
}

uint64_t draw_binomial(gsl_rng *generator, double chance, uint64_t trials) {
    if (!(chance > 0) || !trials)
        return 0;
    if (chance >= 1)
        return trials;
    if (trials <= INT32_MAX)
        return gsl_ran_binomial(generator, chance, (unsigned)trials);
    double rarer = fmin(chance, 1 - chance), mean = rarer * (double)trials;
    uint64_t drawn =
        mean < 1e5 ? gsl_ran_poisson(generator, mean)
                   : (uint64_t)(mean + 0.5 + gsl_ran_gaussian(generator, sqrt(mean * (1 - rarer))));
    return chance <= 0.5 ? drawn : trials - drawn;
}

void draw_words(const Sampler *sampler, gsl_rng *generator, uint64_t tokens, Draws *draws) {
    double rest = 1;
    // Word by word while tokens are many; the few that rounding may leave over are drawn singly.
    for (uint32_t word = 0, many = tokens > 4 * sampler->size; many && word < sampler->size;
         word++) {
        uint64_t count = draw_binomial(
            generator, sampler->chances[word] / fmax(rest, sampler->chances[word]), tokens);
        draws_add(draws, word, count);
        tokens -= count;
        rest -= sampler->chances[word];
    }
    for (; tokens > 0; tokens--)
        draws_add(draws, (uint32_t)gsl_ran_discrete(generator, sampler->alias), 1);
}
