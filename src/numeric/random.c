#include "numeric/random.h"

gsl_rng *random_new(uint64_t seed, uint64_t stream) {
    gsl_rng *generator = gsl_rng_alloc(gsl_rng_taus113);
    gsl_rng_set(generator, random_bits(seed, stream) >> 32);
    return generator;
}
