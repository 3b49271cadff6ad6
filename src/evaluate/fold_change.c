// In the logarithms of a word's rates, the information is the sum over its tokens of r r', where r
// holds the chances that the token came from each topic; the prior adds to the diagonal.
#include "evaluate/fold_change.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

#include "numeric/vector.h"
#include "stream/kind.h"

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
