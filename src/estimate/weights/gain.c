#include "estimate/weights/gain.h"

#include <math.h>

#include "base/cpu.h"
#include "numeric/float_rows.h"

// Weights from elsewhere may leave a word no chance at all, which must not make the mean infinite.
static const float LEAST_RATIO = 1e-12F;

VECTORISED static double sum_of_logs(const Matrix *probabilities, const double *frequencies,
                                     const Document *document, const double *weights) {
    enum { AHEAD = 8 };
    double sum = 0;
    for (size_t i = 0; i < document->size; i++) {
        uint32_t word = document->words[i];
        const double *row = matrix_row(probabilities, word);
        __builtin_prefetch(
            matrix_row(probabilities, document->words[smaller(i + AHEAD, document->size - 1)]));
        double chance = 0;
#pragma omp simd reduction(+ : chance)
        for (size_t k = 0; k < probabilities->columns; k++)
            chance += row[k] * weights[k];
        float ratio = (float)(chance / frequencies[word]);
        sum += (double)document->counts[i] * fast_log(ratio > LEAST_RATIO ? ratio : LEAST_RATIO);
    }
    return sum;
}

double document_gain(const Matrix *probabilities, const double *frequencies,
                     const Document *document, const double *weights) {
    if (isnan(*weights) || !document->length)
        return NAN;
    return sum_of_logs(probabilities, frequencies, document, weights) / (double)document->length;
}
