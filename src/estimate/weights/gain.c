#include "estimate/weights/gain.h"

#include <math.h>

#include "base/cpu.h"
#include "base/memory.h"
#include "numeric/float_rows.h"

// Weights from elsewhere may leave a word no chance at all, which must not make the mean infinite.
static const float LEAST_RATIO = 1e-12F;

// The logarithms are taken a chunk at a time, so that they go in vectors.
VECTORISED static double sum_of_logs(const FloatTopics *topics, const double *frequencies,
                                     const Document *document, const double *weights) {
    enum { CHUNK = 64 };
    size_t width = topics->kernel.width;
    _Alignas(64) float shares[MOST_WIDTH], chances[CHUNK], means[CHUNK], counts[CHUNK];
    for (size_t k = 0; k < width; k++)
        shares[k] = k < topics->kernel.K ? (float)weights[k] : 0;
    double sum = 0;
    for (size_t first = 0; first < document->size; first += CHUNK) {
        size_t size = smaller(CHUNK, document->size - first), padded = round_up(size, 8);
        uint32_t words[CHUNK];
        for (size_t i = 0; i < size; i++) {
            words[i] = document->words[first + i];
            means[i] = (float)frequencies[words[i]];
            counts[i] = (float)(int64_t)document->counts[first + i];
        }
        for (size_t i = size; i < padded; i++) {
            words[i] = *words;
            means[i] = 1;
            counts[i] = 0;
        }
        topics->kernel.chances(words, padded, topics->table, width, shares, chances);
        FOR_LANES(i, padded) {
            float ratio = chances[i] / (means[i] > LEAST_CHANCE ? means[i] : LEAST_CHANCE);
            counts[i] *= fast_log(ratio > LEAST_RATIO ? ratio : LEAST_RATIO);
        }
        sum += row_sum(counts, padded);
    }
    return sum;
}

double document_gain(const FloatTopics *topics, const double *frequencies, const Document *document,
                     const double *weights) {
    if (isnan(*weights) || !document->length)
        return NAN;
    return sum_of_logs(topics, frequencies, document, weights) / (double)document->length;
}
