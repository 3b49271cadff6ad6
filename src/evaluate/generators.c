#include "evaluate/generators.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "numeric/random.h"
#include "numeric/vector.h"

static void draw_body(const TopicRecipe *recipe, gsl_rng *generator, double *body, size_t size) {
    for (size_t j = 0; j < size; j++) {
        double zipf = pow(((double)j + 1 + recipe->zipf_b) / (1 + recipe->zipf_b), -recipe->zipf_a);
        if (recipe->law == LAW_UNIFORM)
            body[j] = gsl_rng_uniform_pos(generator);
        else
            body[j] = recipe->law == LAW_ZIPF ? -zipf * log(gsl_rng_uniform_pos(generator)) : zipf;
    }
    if (recipe->law == LAW_ZIPF_PERMUTED)
        gsl_ran_shuffle(generator, body, size, sizeof *body);
    vector_normalise(body, size);
}

Topics generate_topics(const TopicRecipe *recipe, uint64_t seed) {
    size_t K = recipe->topics, anchored = recipe->anchors * K;
    double rest = 1 - (double)recipe->anchors * recipe->anchor_frequency;
    if (anchored >= recipe->words)
        fail_usage("%zu anchors for each of %zu topics leave none of the %zu words; lower "
                   "--anchors or raise -p",
                   recipe->anchors, K, recipe->words);
    if (rest < 0)
        fail_usage("%zu anchors of frequency %g are more than a whole topic", recipe->anchors,
                   recipe->anchor_frequency);
    Topics topics = {.probabilities = matrix_new(recipe->words, K)};
    double *body = allocate(recipe->words - anchored, sizeof *body);
    gsl_rng *generator = random_new(seed, 0);
    for (size_t k = 0; k < K; k++) {
        draw_body(recipe, generator, body, recipe->words - anchored);
        for (size_t j = 0; j < recipe->anchors; j++)
            matrix_row(&topics.probabilities, k * recipe->anchors + j)[k] =
                recipe->anchor_frequency;
        for (size_t j = anchored; j < recipe->words; j++)
            matrix_row(&topics.probabilities, j)[k] = rest * body[j - anchored];
    }
    char name[32];
    for (size_t j = 0; j < recipe->words; j++)
        names_add(&topics.words, name, (size_t)snprintf(name, sizeof name, "w%zu", j + 1));
    gsl_rng_free(generator);
    free(body);
    return topics;
}
