#include "estimate/spectral/spectral.h"

#include <math.h>

#include "base/error.h"
#include "estimate/tuning.h"
#include "numeric/matrix.h"

static void require_enough_data(const Gram *gram, size_t K) {
    if (K > gram->size)
        fail("K=%zu is too large for %zu word%s; try a smaller -k, or a smaller --alpha in "
             "tts-threshold",
             K, gram->size, plural(gram->size));
    if ((double)K > gram->n)
        fail("K=%zu is too large for %.0f document%s with words; try a smaller -k, or cut the text "
             "into more documents",
             K, gram->n, plural((size_t)gram->n));
}

static void require_positive(const Gram *gram, const double *values, size_t K) {
    double least = fmax(LEAST_EIGENVALUE * fabs(values[0]), gram_rounding(gram));
    size_t positive = 0;
    while (positive < K && values[positive] > least)
        positive++;
    if (positive == K)
        return;
    if (!positive)
        fail("no eigenvalue is positive: the documents are too short or too few to show a topic");
    fail("K=%zu is too large for these counts: only %zu eigenvalue%s above the noise; try -k %zu",
         K, positive, positive == 1 ? " is" : "s are", positive);
}

// The scaled mean frequencies, at unit length: what the divisor would be with a single topic.
static double *expected_divisor(const Gram *gram) {
    double *mean = allocate(gram->size, sizeof *mean);
    for (size_t j = 0; j < gram->size; j++)
        mean[j] = gram->scales[j] * gram->weighted_frequencies[j];
    vector_scale(mean, 1 / sqrt(vector_dot(mean, mean, gram->size)), gram->size);
    return mean;
}

// When topics share no words, the first eigenvector is zero on all but one of them. Any basis of
// the same span serves as well, so this turns the first vector as near to `mean` as the span
// allows, by one plane rotation with each of the others.
static void rotate_to_mean(Matrix *xi, const double *mean) {
    double *first = xi->values;
    for (size_t k = 1; k < xi->rows; k++) {
        double *other = matrix_row(xi, k);
        double angle =
            atan2(vector_dot(other, mean, xi->columns), vector_dot(first, mean, xi->columns));
        double c = cos(angle), s = sin(angle);
        for (size_t j = 0; j < xi->columns; j++) {
            double turned = c * first[j] + s * other[j];
            other[j] = c * other[j] - s * first[j];
            first[j] = turned;
        }
    }
}

// The sign of an eigenvector is arbitrary, so the divisor takes the one that keeps the most words.
static void take_majority_sign(double *first, const double *mean, size_t size) {
    double balance = 0;
    for (size_t j = 0; j < size; j++)
        if (fabs(first[j]) > VANISHED_DIVISOR * mean[j])
            balance += first[j] > 0 ? 1 : -1;
    if (balance < 0)
        vector_scale(first, -1, size);
}

// Step 3 of the paper's procedure.
static void divide(Spectrum *spectrum, const Gram *gram, const Names *words, const Matrix *xi,
                   const double *mean, double vanished) {
    Cloud *cloud = &spectrum->cloud;
    cloud->points = matrix_new(gram->size, xi->rows - 1);
    cloud->frequencies = allocate(gram->size, sizeof(double));
    cloud->weights = allocate(gram->size, sizeof(double));
    for (size_t j = 0; j < gram->size; j++) {
        double divisor = xi->values[j];
        if (divisor < FAINT_DIVISOR * mean[j])
            spectrum->faint_share += gram->frequencies[j];
        if (divisor <= vanished * mean[j])
            continue;
        size_t row = names_add_from(&cloud->words, words, gram->words[j]);
        cloud->frequencies[row] = gram->frequencies[j];
        cloud->weights[row] = divisor / gram->scales[j];
        for (size_t k = 1; k < xi->rows; k++)
            matrix_row(&cloud->points, row)[k - 1] = matrix_row(xi, k)[j] / divisor;
    }
    cloud->points.rows = cloud->words.count;
    spectrum->dropped = gram->size - cloud->words.count;
    spectrum->faint_share /= vector_sum(gram->frequencies, gram->size);
}

// The least squared length that an eigenvector has on the words that are kept. One that lives on
// dropped words alone leaves nothing but rounding in the cloud.
static double weakest_axis(const Matrix *xi, const double *mean, double vanished) {
    double weakest = 1;
    for (size_t k = 1; k < xi->rows; k++) {
        double kept = 0;
        for (size_t j = 0; j < xi->columns; j++)
            if (xi->values[j] > vanished * mean[j])
                kept += matrix_row(xi, k)[j] * matrix_row(xi, k)[j];
        weakest = fmin(weakest, kept);
    }
    return weakest;
}

// The share of the frequencies in words whose divisor is at most `level` times what is expected.
static double share_below(const Gram *gram, const double *divisors, const double *mean,
                          double level) {
    double below = 0;
    for (size_t j = 0; j < gram->size; j++)
        if (divisors[j] <= level * mean[j])
            below += gram->frequencies[j];
    return below / vector_sum(gram->frequencies, gram->size);
}

// Whether little would be lost with the words whose divisor is at most `level` times that.
static bool loses_little(const Gram *gram, const Matrix *xi, const double *mean, double level) {
    return is_divisor_sound(share_below(gram, xi->values, mean, level),
                            weakest_axis(xi, mean, level));
}

// Turns the first row of `xi` into the divisor.
static void make_divisor(const Gram *gram, Matrix *xi, const double *mean, int divisor) {
    if (divisor == DIVISOR_AUTO && is_deep_by_document(gram->novelty)) {
        take_majority_sign(xi->values, mean, xi->columns);
        if (loses_little(gram, xi, mean, FAINT_DIVISOR))
            return;
    }
    if (divisor != DIVISOR_FIRST)
        rotate_to_mean(xi, mean);
    take_majority_sign(xi->values, mean, xi->columns);
}

// Where the divisor is small on words that matter, only full precision can tell it from zero.
static bool find_roughly(Gram *gram, size_t K, const double *mean, int divisor, Eigenpairs *pairs) {
    if (!gram_rough_pairs(gram, K, ROUGH_TOLERANCE, pairs))
        return false;
    make_divisor(gram, &pairs->vectors, mean, divisor);
    if (loses_little(gram, &pairs->vectors, mean, ROUGH_VANISHED_DIVISOR))
        return true;
    eigenpairs_free(pairs);
    krylov_free(&gram->rough_basis);
    return false;
}

static Eigenpairs find_fully(Gram *gram, size_t K, const double *mean, int divisor) {
    Operator G = gram_operator(gram);
    Eigenpairs pairs = leading_eigenpairs(&G, K, EIGENVECTOR_TOLERANCE);
    require_positive(gram, pairs.values, K);
    make_divisor(gram, &pairs.vectors, mean, divisor);
    if (weakest_axis(&pairs.vectors, mean, VANISHED_DIVISOR) < VANISHED_DIVISOR * VANISHED_DIVISOR)
        fail("some topics share no words, so the divisor vanishes on them; try %s",
             divisor == DIVISOR_FIRST ? "--divisor mean" : "another -k");
    return pairs;
}

Spectrum spectral_cloud(Gram *gram, const Names *words, size_t K, int divisor) {
    require_enough_data(gram, K);
    double *mean = expected_divisor(gram);
    Eigenpairs pairs;
    bool rough = find_roughly(gram, K, mean, divisor, &pairs);
    if (!rough)
        pairs = find_fully(gram, K, mean, divisor);
    Spectrum spectrum = {.eigenvalues = pairs.values, .products = pairs.products};
    divide(&spectrum, gram, words, &pairs.vectors, mean,
           rough ? ROUGH_VANISHED_DIVISOR : VANISHED_DIVISOR);
    Matrix *points = &spectrum.cloud.points;
    for (size_t i = 0; rough && i < points->rows * points->columns; i++)
        points->values[i] = rint(points->values[i] * ROUGH_UNITS) / ROUGH_UNITS;
    matrix_free(&pairs.vectors);
    cloud_sort(&spectrum.cloud);
    free(mean);
    return spectrum;
}

void spectrum_free(Spectrum *spectrum) {
    cloud_free(&spectrum->cloud);
    free(spectrum->eigenvalues);
}
