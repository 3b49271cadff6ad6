#include "estimate/spectral/median.h"

#include <math.h>

#include "base/memory.h"
#include "numeric/vector.h"

// Radix selection: each pass counts the lengths that share the digits settled so far, by their
// next digit. The first pass counts by the number of digits, and most corpora need just one more.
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

double median_length(Corpus *corpus) {
    double by_digits[MOST_DIGITS];
    corpus_add_up(corpus, count_by_digits, NULL, &(Sums){by_digits, .double_count = MOST_DIGITS});
    double n = vector_sum(by_digits, MOST_DIGITS), middle = (n - 1) / 2;
    if (n == 0)
        return 0;
    double lower = length_of_rank(corpus, by_digits, floor(middle));
    return middle == floor(middle) ? lower
                                   : (lower + length_of_rank(corpus, by_digits, ceil(middle))) / 2;
}
