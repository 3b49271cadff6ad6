#include "analyse/markers/word_rates.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

#include "format/kind.h"
#include "numeric/vector.h"

// Each word's rate in each topic, with the documents' weights held fixed.
//
// The rates p of a word maximise its Poisson likelihood times a gamma prior, which gives each topic
// RATE_PRIOR more tokens of the word, at the word's rate in the whole corpus. So no rate is zero,
// and a topic that is too small to tell takes the word for an ordinary one.

// EM cannot leave zero, so the start has this share of the word's rate in the whole corpus.
static const double START_SHARE = 0.01, LONGEST_STRIDE = 8, LONGEST_LOG_STEP = 3;

Matrix starting_rates(const WeightedCounts *corpus, const Topics *topics) {
    size_t K = corpus->K;
    Matrix rates = matrix_new(corpus->words.count, K);
    double tokens = vector_sum(corpus->exposure, K);
    for (size_t j = 0; j < rates.rows; j++) {
        uint32_t known = names_find_from(&topics->words, &corpus->words, j);
        vector_fill(matrix_row(&rates, j), START_SHARE * corpus->totals[j] / tokens, K);
        if (known != NO_NAME && corpus->totals[j] > 0)
            vector_add_scaled(matrix_row(&rates, j), 1, matrix_row(&topics->probabilities, known),
                              K);
    }
    return rates;
}

// What a word's rate in each topic is multiplied by to give its tokens there, the prior's included.
static void rate_divisors(const WeightedCounts *corpus, size_t word, double *divisors) {
    double prior = RATE_PRIOR * vector_sum(corpus->exposure, corpus->K) / corpus->totals[word];
    for (size_t k = 0; k < corpus->K; k++)
        divisors[k] = corpus->exposure[k] + prior;
}

typedef struct {
    WeightedCounts *corpus;
    const bool *is_wanted;
    Matrix *rates;
    uint32_t *words, *places; // those wanted, and each one's row in the matrices below
    Matrix gradients, earlier[2];
} Search;

// The means come first, in a loop of their own, so that the divisions need not wait for each other.
static void add_gradients(const WeightedDocument *document, void *context) {
    const Search *search = context;
    size_t size = document->size;
    bool is_dense = size == search->corpus->K;
    const double *weights = document->weights;
    double ratios[CELLS_A_VISIT];
    for (size_t cell = 0; cell < document->cells; cell++) {
        const double *rates = matrix_row(search->rates, document->words[cell]);
        double mean = is_dense ? vector_dot(weights, rates, size) : 0;
        for (size_t i = 0; !is_dense && i < size; i++)
            mean += weights[i] * rates[document->topics[i]];
        ratios[cell] = document->counts[cell] / mean;
    }
    for (size_t cell = 0; cell < document->cells; cell++) {
        double *gradient = matrix_row(&search->gradients, search->places[document->words[cell]]);
        if (is_dense)
            vector_add_scaled(gradient, ratios[cell], weights, size);
        for (size_t i = 0; !is_dense && i < size; i++)
            gradient[document->topics[i]] += ratios[cell] * weights[i];
    }
}

// Keeps the rates as they were in `earlier`, unless that is NULL.
static void take_step(Search *search, Matrix *earlier) {
    size_t K = search->corpus->K;
    double divisors[MOST_TOPICS] = {0};
    visit_documents(search->corpus, search->is_wanted, add_gradients, search);
    for (size_t i = 0; i < search->gradients.rows; i++) {
        double *rates = matrix_row(search->rates, search->words[i]),
               *gradient = matrix_row(&search->gradients, i);
        if (earlier)
            vector_copy(matrix_row(earlier, i), rates, K);
        rate_divisors(search->corpus, search->words[i], divisors);
        for (size_t k = 0; k < K; k++)
            rates[k] = (rates[k] * gradient[k] + RATE_PRIOR) / divisors[k];
        vector_fill(gradient, 0, K);
    }
}

// SQUAREM (Varadhan and Roland 2008) on the logarithms: where three points of EM are heading.
static void extrapolate(const double *first, const double *second, double *third, size_t K) {
    double steps[MOST_TOPICS], bends[MOST_TOPICS];
    for (size_t k = 0; k < K; k++) {
        steps[k] = log(second[k] / first[k]);
        bends[k] = log(third[k] / second[k]) - steps[k];
    }
    double bend = vector_dot(bends, bends, K),
           stride = bend > 0 ? fmin(sqrt(vector_dot(steps, steps, K) / bend), LONGEST_STRIDE) : 1;
    for (size_t k = 0; stride > 1 && k < K; k++) {
        double further = 2 * (stride - 1) * steps[k] + (stride * stride - 1) * bends[k];
        third[k] *= exp(fmax(-LONGEST_LOG_STEP, fmin(further, LONGEST_LOG_STEP)));
    }
}

void improve_rates(WeightedCounts *corpus, const bool *is_wanted, size_t cycles, Matrix *rates) {
    Search search = {corpus, is_wanted, rates, allocate(rates->rows, sizeof(uint32_t)),
                     .places = allocate(rates->rows, sizeof(uint32_t))};
    uint32_t count = 0;
    for (uint32_t j = 0; j < rates->rows; j++)
        if (is_wanted[j]) {
            search.places[j] = count;
            search.words[count++] = j;
        }
    search.gradients = matrix_new(count, corpus->K);
    for (size_t i = 0; i < 2; i++)
        search.earlier[i] = matrix_new(cycles ? count : 0, corpus->K);
    take_step(&search, NULL);
    for (size_t cycle = 0; cycle < cycles; cycle++) {
        take_step(&search, &search.earlier[0]);
        take_step(&search, &search.earlier[1]);
        for (size_t i = 0; i < count; i++)
            extrapolate(matrix_row(&search.earlier[0], i), matrix_row(&search.earlier[1], i),
                        matrix_row(rates, search.words[i]), corpus->K);
        take_step(&search, NULL);
    }
    matrix_free(&search.gradients);
    matrix_free(&search.earlier[0]);
    matrix_free(&search.earlier[1]);
    free(search.words);
    free(search.places);
}

// In the logarithms of a word's rates, the information is the sum over its tokens of r r', where r
// holds the chances that the token came from each topic; the prior adds to the diagonal.

// Past this many topics, those where the word is rarest count as one, so that the work for a word
// does not grow as the cube of K.
enum { MOST_SLOTS = 24 };

FoldChange hopeful_change(const WeightedCounts *corpus, const Matrix *rates, size_t word) {
    const double *row = matrix_row(rates, word);
    double divisors[MOST_TOPICS];
    size_t top[2];
    gsl_sort_largest_index(top, 2, row, 1, corpus->K);
    rate_divisors(corpus, word, divisors);
    return (FoldChange){
        (uint32_t)top[0], log(row[top[0]] / row[top[1]]),
        sqrt(1 / (row[top[0]] * divisors[top[0]]) + 1 / (row[top[1]] * divisors[top[1]]))};
}

typedef struct {
    const Matrix *rates;
    size_t size;      // of each word's information
    uint32_t *places; // of each word wanted, among those
    uint8_t *slots;   // for each such word and topic, its row of the information; highest first
    Matrix squares;   // a row for each such word
} Information;

static void add_cell(const Information *information, const WeightedDocument *document,
                     size_t cell) {
    uint32_t word = document->words[cell];
    size_t place = information->places[word], size = information->size;
    const double *rates = matrix_row(information->rates, word);
    const uint8_t *slots = information->slots + place * information->rates->columns;
    double *square = matrix_row(&information->squares, place), parts[MOST_SLOTS] = {0}, mean = 0;
    for (size_t i = 0; i < document->size; i++) {
        double part = document->weights[i] * rates[document->topics[i]];
        parts[slots[document->topics[i]]] += part;
        mean += part;
    }
    double factor = document->counts[cell] / (mean * mean);
    for (size_t a = 0; a < size; a++)
        if (parts[a] > 0)
            vector_add_scaled(square + a * size, factor * parts[a], parts, a + 1);
}

static void add_cells(const WeightedDocument *document, void *information) {
    for (size_t cell = 0; cell < document->cells; cell++)
        add_cell(information, document, cell);
}

// Eliminates all but the first two slots from the lower triangle, and returns the variance of the
// difference of those two.
static double variance_of_change(double *square, size_t size, size_t K) {
    for (size_t k = 0; k < K; k++)
        square[smaller(k, size - 1) * (size + 1)] += RATE_PRIOR;
    for (size_t last = size - 1; last > 1; last--) {
        const double *row = square + last * size;
        for (size_t a = 0; a < last; a++)
            vector_add_scaled(square + a * size, -row[a] / row[last], row, a + 1);
    }
    double first = square[0], both = square[size], second = square[size + 1];
    return (first + second + 2 * both) / (first * second - both * both);
}

static void assign_slots(const double *rates, size_t K, size_t size, uint8_t *slots) {
    size_t top[MOST_SLOTS];
    gsl_sort_largest_index(top, size, rates, 1, K);
    memset(slots, (int)size - 1, K);
    for (size_t a = 0; a < size; a++)
        slots[top[a]] = (uint8_t)a;
}

void measure_changes(WeightedCounts *corpus, const Matrix *rates, const bool *is_wanted,
                     FoldChange *changes) {
    size_t K = corpus->K, size = smaller(K, MOST_SLOTS);
    uint32_t *places = allocate(rates->rows, sizeof *places), count = 0;
    for (size_t j = 0; j < rates->rows; j++)
        places[j] = is_wanted[j] ? count++ : NO_NAME;
    Information information = {rates, size, places, allocate(count, K),
                               matrix_new(count, size * size)};
    for (size_t j = 0; j < rates->rows; j++)
        if (is_wanted[j])
            assign_slots(matrix_row(rates, j), K, size, information.slots + places[j] * K);
    visit_documents(corpus, is_wanted, add_cells, &information);
    for (size_t j = 0; j < rates->rows; j++) {
        if (!is_wanted[j])
            continue;
        changes[j] = hopeful_change(corpus, rates, j);
        changes[j].error =
            sqrt(variance_of_change(matrix_row(&information.squares, places[j]), size, K));
    }
    matrix_free(&information.squares);
    free(information.slots);
    free(places);
}
