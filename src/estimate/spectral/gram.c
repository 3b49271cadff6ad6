#include "estimate/spectral/gram.h"

#include <math.h>

#include "base/error.h"
#include "base/memory.h"
#include "estimate/tuning.h"
#include "numeric/gram_kernel.h"
#include "numeric/matrix.h"

// The median length is found by radix selection. Each pass counts the lengths that share the digits
// known so far, by their next digit. The first pass counts by the number of digits, and most
// corpora need just one more.
enum { DIGIT_BITS = 14, BINS = 1 << DIGIT_BITS, MOST_DIGITS = 4 };

typedef struct {
    uint64_t prefix;
    unsigned shift;
} Range;

static void count_by_digits(const Block *block, const Sums *partial, const void *context) {
    (void)context;
    for (size_t i = 0; i < block->documents; i++)
        if (block->lengths[i])
            partial->doubles[(63 - __builtin_clzll(block->lengths[i])) / DIGIT_BITS]++;
}

static void count_in_range(const Block *block, const Sums *partial, const void *context) {
    const Range *range = context;
    for (size_t i = 0; i < block->documents; i++) {
        uint64_t leading = block->lengths[i] >> range->shift;
        if (block->lengths[i] && leading >> DIGIT_BITS == range->prefix)
            partial->doubles[leading % BINS]++;
    }
}

// The bin that holds the item of this rank, from 0; `rank` becomes its rank within the bin.
static unsigned bin_of(const double *bins, double *rank) {
    unsigned bin = 0;
    for (; *rank >= bins[bin]; bin++)
        *rank -= bins[bin];
    return bin;
}

static double length_of_rank(Corpus *corpus, const double *by_digits, double rank) {
    double *bins = allocate(BINS, sizeof *bins), spare = rank;
    Range range = {0, (bin_of(by_digits, &spare) + 1) * DIGIT_BITS};
    while (range.shift) {
        range.shift -= DIGIT_BITS;
        corpus_add_up(corpus, count_in_range, &range, &(Sums){bins, .double_count = BINS});
        range.prefix = range.prefix << DIGIT_BITS | bin_of(bins, &rank);
    }
    free(bins);
    return (double)range.prefix;
}

// The median length of the documents that are not empty, or 0 if all are. It is found by sums
// over blocks, so no list of the lengths is ever held.
static double median_length(Corpus *corpus) {
    double by_digits[MOST_DIGITS];
    corpus_add_up(corpus, count_by_digits, NULL, &(Sums){by_digits, .double_count = MOST_DIGITS});
    double n = vector_sum(by_digits, MOST_DIGITS), middle = (n - 1) / 2;
    if (n == 0)
        return 0;
    double lower = length_of_rank(corpus, by_digits, floor(middle));
    return middle == floor(middle) ? lower
                                   : (lower + length_of_rank(corpus, by_digits, ceil(middle))) / 2;
}

// The pass that sets up G adds up some totals, and then three numbers for each word.
enum { DOCUMENTS, LENGTH, WEIGHT, NOVELTY, TOTALS };
enum { FREQUENCY, WEIGHTED_FREQUENCY, VARIANCE, MOMENTS };

RoughPlan rough_plan(size_t count, double tolerance) {
    return (RoughPlan){count,     least_rough_panels(count),        most_rough_panels(count),
                       tolerance, FULL_BASIS_ALLOWANCE * tolerance, ROUGH_RESOLUTION};
}

void gram_plan_memory(Corpus *corpus, size_t count, bool rough) {
    size_t p = corpus_word_count(corpus), wanted = smaller(count, p);
    uint64_t solver = eigen_bytes(p, wanted), each = p * MOMENTS * sizeof(double);
    RoughPlan plan = rough_plan(wanted, ROUGH_TOLERANCE);
    uint64_t panels = rough ? rough_eigen_bytes(p, &plan) + 3 * p * sizeof(PanelRow) : 0;
    if (panels > ROUGH_ALLOWANCE_BYTES) {
        solver = larger(solver, panels - ROUGH_ALLOWANCE_BYTES);
        each += p * sizeof(PanelRow);
    }
    corpus_plan(corpus, p * SPECTRAL_BYTES_A_WORD + solver, each, 0);
}

static void add_moments(const Block *block, const Sums *partial, const void *context) {
    const Gram *gram = context;
    double *totals = partial->doubles;
    Cells cells = block_cells(block);
    for (size_t i = 0; i < block->documents; i++) {
        if (!block->lengths[i])
            continue;
        double length = (double)block->lengths[i], weight = document_weight(length, gram->cap);
        const double factors[MOMENTS] = {1 / length, weight / length, weight / (length * length)};
        totals[DOCUMENTS]++;
        totals[LENGTH] += length;
        totals[WEIGHT] += weight;
        double tokens = 0;
        for (size_t cell = block->starts[i]; cell < block->starts[i + 1]; cell++) {
            tokens += cells.counts[cell];
            for (size_t m = 0; m < MOMENTS; m++)
                totals[TOTALS + (size_t)cells.words[cell] * MOMENTS + m] +=
                    factors[m] * cells.counts[cell];
        }
        totals[NOVELTY] += tokens > 0 ? (block->starts[i + 1] - block->starts[i]) / tokens : 1;
    }
}

Gram gram_new(Corpus *corpus, const GramOptions *options) {
    size_t p = corpus_word_count(corpus);
    bool capped = options->document_weights == WEIGHTS_CAPPED;
    Gram gram = {corpus, cpu_level(), .cap = capped ? median_length(corpus) : 1,
                 .words = allocate(p, sizeof(uint32_t))};
    double **arrays[] = {&gram.frequencies, &gram.weighted_frequencies,
                         &gram.scales,      &gram.corrections,
                         &gram.spread,      &gram.gathered};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = allocate(p, sizeof(double));
    double *totals = allocate(TOTALS + p * MOMENTS, sizeof *totals);
    corpus_add_up(corpus, add_moments, &gram,
                  &(Sums){totals, .double_count = TOTALS + p * MOMENTS});
    gram.n = totals[DOCUMENTS];
    gram.N = totals[LENGTH] / gram.n;
    gram.novelty = totals[NOVELTY] / gram.n;
    gram.scale = options->scale == AUTOMATIC_SCALE ? automatic_scale(gram.novelty) : options->scale;
    for (size_t j = 0; j < p; j++) {
        const double *moments = totals + TOTALS + j * MOMENTS;
        if (moments[FREQUENCY] == 0)
            continue;
        size_t row = gram.size++;
        gram.words[row] = (uint32_t)j;
        gram.frequencies[row] = moments[FREQUENCY] / gram.n;
        gram.weighted_frequencies[row] = moments[WEIGHTED_FREQUENCY] / totals[WEIGHT];
        gram.scales[row] = pow(gram.weighted_frequencies[row], -gram.scale);
        gram.corrections[row] = capped ? moments[VARIANCE] : moments[FREQUENCY] / gram.N;
    }
    free(totals);
    if (!gram.size)
        fail("there is nothing to fit: no document has a word");
    return gram;
}

void gram_free(Gram *gram) {
    krylov_free(&gram->rough_basis);
    free(gram->words);
    free(gram->frequencies);
    free(gram->weighted_frequencies);
    free(gram->scales);
    free(gram->corrections);
    free(gram->spread);
    free(gram->gathered);
}

static void add_product(const Block *block, const Sums *partial, const void *context) {
    const Gram *gram = context;
    add_gram_product(block, gram->cap, gram->spread, partial->doubles, gram->cpu);
}

static void multiply_uncorrected(void *context, const double *v, double *product) {
    Gram *gram = context;
    for (size_t row = 0; row < gram->size; row++)
        gram->spread[gram->words[row]] = gram->scales[row] * v[row];
    corpus_add_up(gram->corpus, add_product, gram,
                  &(Sums){gram->gathered, .double_count = corpus_word_count(gram->corpus)});
    for (size_t row = 0; row < gram->size; row++)
        product[row] = gram->scales[row] * gram->gathered[gram->words[row]];
}

static void multiply(void *context, const double *v, double *product) {
    Gram *gram = context;
    multiply_uncorrected(gram, v, product);
    for (size_t row = 0; row < gram->size; row++)
        product[row] -= gram->corrections[row] * gram->scales[row] * gram->scales[row] * v[row];
}

double gram_rounding(const Gram *gram) {
    double greatest = 0;
    for (size_t row = 0; row < gram->size; row++)
        greatest = fmax(greatest, gram->corrections[row] * gram->scales[row] * gram->scales[row]);
    return GRAM_ROUNDING * greatest;
}

Operator gram_operator(Gram *gram) {
    return (Operator){gram->size, multiply, gram, gram->frequencies};
}

Operator uncorrected_operator(Gram *gram) {
    return (Operator){gram->size, multiply_uncorrected, gram, gram->frequencies};
}

// For the rough solver, which takes its products a panel of vectors at a time.
typedef struct {
    const Gram *gram;
    PanelRow *spread, *gathered; // a panel and its product, over all the corpus's words
} Product;

static void add_panel_product(const Block *block, const Sums *partial, const void *context) {
    const Product *product = context;
    add_gram_panel(block, product->gram->cap, product->spread, (PanelRow *)partial->floats);
}

VECTORISED static void multiply_panel(void *context, const PanelRow *x, PanelRow *result) {
    Product *product = context;
    const Gram *gram = product->gram;
    for (size_t row = 0; row < gram->size; row++)
        product->spread[gram->words[row]] = (float)gram->scales[row] * x[row];
    corpus_add_up(gram->corpus, add_panel_product, product,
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
    RoughPlan plan = rough_plan(count, tolerance);
    if (!gram->rough_keys || !rough_eigen_bytes(gram->size, &plan))
        return false;
    size_t p = corpus_word_count(gram->corpus);
    uint64_t *keys = allocate(gram->size, sizeof *keys);
    for (size_t row = 0; row < gram->size; row++)
        keys[row] = gram->rough_keys[gram->words[row]];
    Product product = {gram, panel_new(p), panel_new(p)};
    PanelOperator G = {gram->size, multiply_panel, &product, keys,
                       FLOAT_ROUNDING * gram_rounding(gram)};
    bool found = rough_eigenpairs(&G, &gram->rough_basis, &plan, pairs);
    free(product.spread);
    free(product.gathered);
    free(keys);
    return found;
}
