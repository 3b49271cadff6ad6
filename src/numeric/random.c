#include "numeric/random.h"

#include "numeric/gsl_errors.h"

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
