#include "estimate/spectral/shuffle.h"

#include "base/ranks.h"
#include "numeric/sampler.h"

static void add_counts(const Block *block, const Sums *partial, const void *context) {
    (void)context;
    Cells cells = block_cells(block);
    for (size_t cell = 0; cell < block->starts[block->documents]; cell++)
        partial->doubles[cells.words[cell]] += cells.counts[cell];
}

typedef struct {
    Corpus *shuffled;
    Sampler pool;
    Draws draws;
    gsl_rng *generator;
} Shuffler;

static void redraw_block(const Block *block, void *context) {
    Shuffler *shuffler = context;
    Draws *draws = &shuffler->draws;
    Cells cells = block_cells(block);
    for (size_t i = 0; i < block->documents; i++) {
        uint64_t tokens = 0;
        for (size_t cell = block->starts[i]; cell < block->starts[i + 1]; cell++)
            tokens += (uint64_t)cells.counts[cell];
        draw_words(&shuffler->pool, shuffler->generator, tokens, draws);
        corpus_add(shuffler->shuffled, draws->words, draws->counts, draws->size, block->lengths[i]);
        draws_clear(draws);
    }
}

Corpus *shuffled_corpus(Corpus *corpus, uint64_t seed) {
    size_t p = corpus_word_count(corpus);
    double *counts = allocate(p, sizeof *counts);
    corpus_add_up(corpus, add_counts, NULL, &(Sums){counts, .double_count = p});
    Shuffler shuffler = {corpus_new(corpus_spare_budget(corpus)), sampler_new(counts, p, 1),
                         draws_new(p), random_new(seed, rank_number())};
    corpus_walk(corpus, redraw_block, &shuffler);
    corpus_finish(shuffler.shuffled, p);
    sampler_free(&shuffler.pool);
    draws_free(&shuffler.draws);
    gsl_rng_free(shuffler.generator);
    free(counts);
    return shuffler.shuffled;
}
