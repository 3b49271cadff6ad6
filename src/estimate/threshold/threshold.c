#include "estimate/threshold/threshold.h"

#include <math.h>

#include "base/error.h"
#include "base/ranks.h"
#include "estimate/tuning.h"

void frequency_sums_add(FrequencySums *sums, const Documents *block, size_t word_count) {
    RESERVE_ZEROED(sums->words, sums->capacity, word_count);
    double *words = sums->words;
    for (Document document = {0}; documents_next(block, &document);) {
        if (!document.length)
            continue;
        double share = 1 / (double)document.length;
        for (size_t i = 0; i < document.size; i++)
            words[document.words[i]] += share * (double)(int64_t)document.counts[i];
        sums->documents++;
        sums->length += (double)document.length;
    }
}

void frequency_sums_pool(FrequencySums *sums, const uint32_t *shared, size_t own_count,
                         size_t count) {
    double *pooled = allocate(count + 2, sizeof *pooled);
    for (size_t j = 0; j < smaller(own_count, sums->capacity); j++)
        pooled[shared[j]] = sums->words[j];
    pooled[count] = sums->documents;
    pooled[count + 1] = sums->length;
    ranks_add_doubles(pooled, count + 2);
    free(sums->words);
    *sums = (FrequencySums){pooled, count, pooled[count], pooled[count + 1]};
}

void frequency_sums_free(FrequencySums *sums) {
    free(sums->words);
    *sums = (FrequencySums){0};
}

static double frequency_cutoff(double alpha, double n, double p, double N) {
    return alpha * sqrt(log(fmax(n, p)) / (n * N));
}

static Thresholding measure(const FrequencySums *sums, size_t word_count, double alpha,
                            const Thresholding *earlier) {
    Thresholding found = {.n = sums->documents, .N = sums->length / sums->documents};
    for (size_t j = 0; j < word_count; j++)
        found.p += sums->words[j] > 0;
    found.p = fmax(found.p, earlier->p);
    found.cutoff = fmax(frequency_cutoff(alpha, found.n, found.p, found.N), earlier->cutoff);
    return found;
}

Selection select_words(FrequencySums *sums, const Names *words, double alpha,
                       const Thresholding *earlier) {
    if (sums->documents == 0)
        fail("there is nothing to threshold: no document has a word");
    RESERVE_ZEROED(sums->words, sums->capacity, words->count);
    Selection selection = {.thresholding = measure(sums, words->count, alpha, earlier)};
    double cutoff = frequency_cutoff(alpha, sums->documents, selection.thresholding.p,
                                     selection.thresholding.N);
    Names passing = {0};
    double *frequencies = allocate(words->count, sizeof *frequencies);
    for (size_t j = 0; j < words->count; j++) {
        double M = sums->words[j] / sums->documents;
        if (M > 0 && M >= cutoff)
            frequencies[names_add_from(&passing, words, j)] = M;
    }
    if ((double)passing.count < fmin(LEAST_KEPT_WORDS, selection.thresholding.p))
        fail("--alpha %g leaves %zu of %.0f words, too few to fit; try a smaller --alpha", alpha,
             passing.count, selection.thresholding.p);
    // Frequent words go first, so that they share cache lines in every later pass.
    uint32_t *order = names_ranked(&passing, frequencies);
    for (size_t j = 0; j < passing.count; j++)
        names_add_from(&selection.kept, &passing, order[j]);
    selection.new_numbers = allocate(words->count, sizeof *selection.new_numbers);
    memset(selection.new_numbers, 0xff, words->count * sizeof *selection.new_numbers);
    for (uint32_t j = 0; j < passing.count; j++)
        selection.new_numbers[names_find_from(words, &selection.kept, j)] = j;
    names_free(&passing);
    free(frequencies);
    free(order);
    return selection;
}

void selection_free(Selection *selection) {
    names_free(&selection->kept);
    free(selection->new_numbers);
}
