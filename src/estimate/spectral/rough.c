#include "estimate/spectral/rough.h"

#include "base/memory.h"
#include "numeric/block_lanczos.h"
#include "numeric/gram_kernel.h"

// By how much more than doubles the products in floats are rounded, with a margin.
static const double FLOAT_ROUNDING = 1e8;

typedef struct {
    const Gram *gram;
    PanelRow *spread, *gathered; // a panel and its product, over all the corpus's words
} Product;

static void add_product(const Block *block, const Sums *partial, const void *context) {
    const Product *product = context;
    add_gram_panel(block, product->gram->cap, product->spread, (PanelRow *)partial->floats);
}

VECTORISED static void multiply(void *context, const PanelRow *x, PanelRow *result) {
    Product *product = context;
    const Gram *gram = product->gram;
    for (size_t row = 0; row < gram->size; row++)
        product->spread[gram->words[row]] = (float)gram->scales[row] * x[row];
    corpus_add_up(gram->corpus, add_product, product,
                  &(Sums){.floats = (float *)product->gathered,
                          .float_count = corpus_word_count(gram->corpus) * PANEL_WIDTH});
    for (size_t row = 0; row < gram->size; row++) {
        size_t word = gram->words[row];
        result[row] =
            (float)gram->scales[row] *
            (product->gathered[word] - (float)gram->corrections[row] * product->spread[word]);
    }
}

bool gram_rough_pairs(Gram *gram, size_t count, double tolerance, Eigenpairs *pairs) {
    if (!gram->rough_keys || !rough_eigen_bytes(gram->size, count))
        return false;
    size_t p = corpus_word_count(gram->corpus);
    uint64_t *keys = allocate(gram->size, sizeof *keys);
    for (size_t row = 0; row < gram->size; row++)
        keys[row] = gram->rough_keys[gram->words[row]];
    Product product = {gram, panel_new(p), panel_new(p)};
    PanelOperator G = {gram->size, multiply, &product, keys, FLOAT_ROUNDING * gram_rounding(gram)};
    bool found = rough_eigenpairs(&G, &gram->rough_basis, count, tolerance, pairs);
    free(product.spread);
    free(product.gathered);
    free(keys);
    return found;
}
