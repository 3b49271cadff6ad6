#include "analyse/markers/word_rates.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

#include "numeric/matrix.h"

// EM cannot leave zero, so the start has this share of the word's rate in the whole corpus.
static const double START_SHARE = 0.01;

// Limits on SQUAREM's step length, and on what it adds to the logarithm of any one rate.
static const double LONGEST_STEP = 8, MOST_LOG_CHANGE = 3;

Matrix starting_rates(const WeightedCounts *corpus, const Topics *topics) {
    size_t K = corpus->K;
    Matrix rates = matrix_new(corpus->words.count, K);
    for (size_t j = 0; j < rates.rows; j++) {
        uint32_t known = names_find_from(&topics->words, &corpus->words, j);
        vector_fill(matrix_row(&rates, j), START_SHARE * corpus->uses[j].tokens / corpus->tokens,
                    K);
        if (known != NO_NAME && corpus->uses[j].tokens > 0)
            vector_add_scaled(matrix_row(&rates, j), 1, matrix_row(&topics->probabilities, known),
                              K);
    }
    return rates;
}

// What a word's rate in each topic is multiplied by to give its tokens there, the prior's included.
static void rate_divisors(const WeightedCounts *corpus, size_t word, double *divisors) {
    double prior = prior_exposure(corpus, corpus->uses[word].tokens);
    for (size_t k = 0; k < corpus->K; k++)
        divisors[k] = corpus->exposure[k] + prior;
}

typedef struct {
    WeightedCounts *corpus;
    const bool *is_wanted;
    Matrix *rates;
    uint32_t *words, *places; // those wanted, and each one's row in the matrices below
    Matrix gradients;
    Matrix earlier[2]; // the rates before each of the last two steps
} RateFit;

// The means come first, in a loop of their own, so that the divisions need not wait for each other.
static void add_gradients(const WeightedDocument *document, void *context) {
    const RateFit *fit = context;
    size_t size = document->topic_count;
    bool is_dense = size == fit->corpus->K;
    const double *weights = document->weights;
    double ratios[CELLS_A_VISIT];
    for (size_t cell = 0; cell < document->cells; cell++) {
        const double *rates = matrix_row(fit->rates, document->words[cell]);
        double mean = is_dense ? vector_dot(weights, rates, size) : 0;
        for (size_t i = 0; !is_dense && i < size; i++)
            mean += weights[i] * rates[document->topics[i]];
        ratios[cell] = document->counts[cell] / mean;
    }
    for (size_t cell = 0; cell < document->cells; cell++) {
        double *gradient = matrix_row(&fit->gradients, fit->places[document->words[cell]]);
        if (is_dense)
            vector_add_scaled(gradient, ratios[cell], weights, size);
        for (size_t i = 0; !is_dense && i < size; i++)
            gradient[document->topics[i]] += ratios[cell] * weights[i];
    }
}

// One step of EM. Keeps the rates as they were in `earlier`, unless that is NULL.
static void take_step(RateFit *fit, Matrix *earlier) {
    size_t K = fit->corpus->K;
    double divisors[MOST_TOPICS] = {0};
    visit_documents(fit->corpus, fit->is_wanted, add_gradients, fit);
    for (size_t i = 0; i < fit->gradients.rows; i++) {
        double *rates = matrix_row(fit->rates, fit->words[i]),
               *gradient = matrix_row(&fit->gradients, i);
        if (earlier)
            vector_copy(matrix_row(earlier, i), rates, K);
        rate_divisors(fit->corpus, fit->words[i], divisors);
        for (size_t k = 0; k < K; k++)
            rates[k] = (rates[k] * gradient[k] + RATE_PRIOR) / divisors[k];
        vector_fill(gradient, 0, K);
    }
}

// SQUAREM (Varadhan and Roland 2008) on the logarithms: moves the last of three points of EM to
// where they are heading. As in that paper, r is their first difference and v their second.
static void extrapolate(const double *first, const double *second, double *third, size_t K) {
    double r[MOST_TOPICS], v[MOST_TOPICS];
    for (size_t k = 0; k < K; k++) {
        r[k] = log(second[k] / first[k]);
        v[k] = log(third[k] / second[k]) - r[k];
    }
    double v_squared = vector_dot(v, v, K),
           step = v_squared > 0 ? fmin(sqrt(vector_dot(r, r, K) / v_squared), LONGEST_STEP) : 1;
    for (size_t k = 0; step > 1 && k < K; k++) {
        double further = 2 * (step - 1) * r[k] + (step * step - 1) * v[k];
        third[k] *= exp(fmax(-MOST_LOG_CHANGE, fmin(further, MOST_LOG_CHANGE)));
    }
}

void improve_rates(WeightedCounts *corpus, const bool *is_wanted, size_t cycles, Matrix *rates) {
    RateFit fit = {corpus, is_wanted, rates, allocate(rates->rows, sizeof(uint32_t)),
                   .places = allocate(rates->rows, sizeof(uint32_t))};
    uint32_t count = 0;
    for (uint32_t j = 0; j < rates->rows; j++)
        if (is_wanted[j]) {
            fit.places[j] = count;
            fit.words[count++] = j;
        }
    fit.gradients = matrix_new(count, corpus->K);
    for (size_t i = 0; i < 2; i++)
        fit.earlier[i] = matrix_new(cycles ? count : 0, corpus->K);
    take_step(&fit, NULL);
    for (size_t cycle = 0; cycle < cycles; cycle++) {
        take_step(&fit, &fit.earlier[0]);
        take_step(&fit, &fit.earlier[1]);
        for (size_t i = 0; i < count; i++)
            extrapolate(matrix_row(&fit.earlier[0], i), matrix_row(&fit.earlier[1], i),
                        matrix_row(rates, fit.words[i]), corpus->K);
        take_step(&fit, NULL);
    }
    matrix_free(&fit.gradients);
    matrix_free(&fit.earlier[0]);
    matrix_free(&fit.earlier[1]);
    free(fit.words);
    free(fit.places);
}

FoldChange complete_data_change(const WeightedCounts *corpus, const Matrix *rates, size_t word) {
    const double *row = matrix_row(rates, word);
    double divisors[MOST_TOPICS];
    size_t top[2];
    gsl_sort_largest_index(top, 2, row, 1, corpus->K);
    rate_divisors(corpus, word, divisors);
    return (FoldChange){
        (uint32_t)top[0], log(row[top[0]] / row[top[1]]),
        sqrt(1 / (row[top[0]] * divisors[top[0]]) + 1 / (row[top[1]] * divisors[top[1]]))};
}
