#include "analyse/markers/change_errors.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

#include "base/cpu.h"
#include "base/threads.h"

// A word's topics go in slots, by falling rate. Past MOST_SLOTS topics, the last slot pools all the
// rest, so that the work for a word does not grow as the cube of K. A pass over the documents
// serves so many words, whose matrices then take at most 40 MB.
enum { MOST_SLOTS = 24, WORDS_A_PASS = 4096 };

// Within this distance of 1, x − 1 serves for log x.
static const double NEARLY_LINEAR = 0.01;

// Both matrices are in the logarithms of the rates, and hold only their lower triangles.
typedef struct {
    size_t word, topics[MOST_SLOTS];
    double rates[MOST_SLOTS], exposures[MOST_SLOTS];
    double tokens[MOST_SLOTS]; // the prior's included
    uint8_t *slots;            // of each topic
    double *information;       // Σ c c' over tokens, where c has the chances of the token's topics
    double *scatter; // Σ s s' over documents, where s is the document's pull on the rates
} WordSums;

typedef struct {
    const WeightedCounts *corpus;
    const Matrix *rates;
    size_t size, own; // the slots, and those among them that have one topic each
    WordSums *words;
    uint32_t *places; // of each word of the pass, among those
} ErrorPass;

static void word_sums_start(const ErrorPass *pass, WordSums *sums, size_t word) {
    size_t K = pass->corpus->K, size = pass->size;
    const double *rates = matrix_row(pass->rates, word);
    double prior = prior_exposure(pass->corpus, pass->corpus->uses[word].tokens);
    *sums = (WordSums){word, .slots = memset(allocate(K, 1), (int)size - 1, K),
                       .information = allocate(size * size, sizeof(double)),
                       .scatter = allocate(size * size, sizeof(double))};
    gsl_sort_largest_index(sums->topics, size, rates, 1, K);
    for (size_t a = 0; a < size; a++) {
        size_t k = sums->topics[a];
        sums->slots[k] = (uint8_t)a;
        sums->rates[a] = rates[k];
        sums->exposures[a] = pass->corpus->exposure[k];
        sums->tokens[a] = rates[k] * (sums->exposures[a] + prior);
    }
}

static void word_sums_free(WordSums *sums) {
    free(sums->slots);
    free(sums->information);
    free(sums->scatter);
}

// A document's pull on a rate is the topic's tokens of the word, times the fall in the logarithm of
// the rate if the document is left out. For a small one, that is its tokens less those expected.
static inline void find_pulls(const ErrorPass *pass, const WordSums *sums, double count,
                              const double *tokens, const double *exposures, double *pulls) {
    double rest = fmax(pass->corpus->uses[sums->word].tokens - count, RATE_PRIOR),
           prior = prior_exposure(pass->corpus, rest), ratios[MOST_SLOTS];
    for (size_t a = 0; a < pass->own; a++) {
        double left = sums->tokens[a] - tokens[a], exposure = sums->exposures[a] - exposures[a];
        ratios[a] = (left > RATE_PRIOR ? left : RATE_PRIOR) /
                    (((exposure > 0 ? exposure : 0) + prior) * sums->rates[a]);
    }
    for (size_t a = 0; a < pass->own; a++)
        pulls[a] = -sums->tokens[a] *
                   (fabs(ratios[a] - 1) < NEARLY_LINEAR ? ratios[a] - 1 : log(ratios[a]));
}

VECTORISED static void add_cell(const ErrorPass *pass, const WeightedDocument *document,
                                size_t cell) {
    const WordSums *sums = &pass->words[pass->places[document->words[cell]]];
    const double *rates = matrix_row(pass->rates, sums->word);
    size_t size = pass->size;
    double chances[MOST_SLOTS] = {0}, exposures[MOST_SLOTS] = {0}, mean = 0;
    for (size_t i = 0; i < document->topic_count; i++) {
        size_t k = document->topics[i];
        double part = document->weights[i] * rates[k];
        chances[sums->slots[k]] += part;
        exposures[sums->slots[k]] = document->weights[i] * document->length;
        mean += part;
    }
    double count = document->counts[cell], tokens[MOST_SLOTS] = {0}, expected[MOST_SLOTS] = {0},
           pulls[MOST_SLOTS];
    for (size_t a = 0; a < size; a++) {
        chances[a] /= mean;
        tokens[a] = count * chances[a];
        expected[a] = exposures[a] < LEAST_PAIRED_EXPOSURE ? 0 : exposures[a] * sums->rates[a];
    }
    find_pulls(pass, sums, count, tokens, exposures, pulls);
    for (size_t a = 0; a < size; a++)
        if (chances[a] > 0)
            vector_add_scaled(sums->information + a * size, tokens[a], chances, a + 1);
    // add_absences counts every document as if it lacked the word, so that is taken back here.
    for (size_t a = 0; a < pass->own; a++)
        for (size_t b = 0; b <= a; b++)
            sums->scatter[a * size + b] += pulls[a] * pulls[b] - expected[a] * expected[b];
}

static void add_document(const WeightedDocument *document, void *pass) {
    for (size_t cell = 0; cell < document->cells; cell++)
        add_cell(pass, document, cell);
}

// A document that lacks the word pulls by minus the tokens that it was expected to have.
static void add_absences(const ErrorPass *pass, const WordSums *sums) {
    for (size_t a = 0; a < pass->own; a++)
        for (size_t b = 0; b <= a; b++)
            sums->scatter[a * pass->size + b] +=
                sums->rates[a] * sums->rates[b] *
                matrix_row(&pass->corpus->exposure_products, sums->topics[a])[sums->topics[b]];
}

// Adds the prior, and eliminates the slots from the last to the first. What stays in each row is
// that row as it was when its turn came. The prior keeps every pivot above RATE_PRIOR.
static void factor_information(double *matrix, size_t size, size_t K) {
    for (size_t k = 0; k < K; k++)
        matrix[smaller(k, size - 1) * (size + 1)] += RATE_PRIOR;
    for (size_t last = size; last-- > 0;) {
        double *row = matrix + last * size;
        row[last] = fmax(row[last], RATE_PRIOR);
        for (size_t a = 0; a < last; a++)
            vector_add_scaled(matrix + a * size, -row[a] / row[last], row, a + 1);
    }
}

static void solve_factored(const double *matrix, size_t size, double *x) {
    for (size_t a = size; a-- > 0;)
        vector_add_scaled(x, -x[a] / matrix[a * size + a], matrix + a * size, a);
    for (size_t a = 0; a < size; a++)
        x[a] = (x[a] - vector_dot(matrix + a * size, x, a)) / matrix[a * size + a];
}

// Of the change between the first slot and another.
static double variance_of_change(const ErrorPass *pass, const WordSums *sums, size_t slot) {
    double response[MOST_SLOTS] = {1}, across = 0;
    response[slot] = -1;
    solve_factored(sums->information, pass->size, response);
    for (size_t a = 0; a < pass->own; a++) {
        const double *row = sums->scatter + a * pass->size;
        across += response[a] * (2 * vector_dot(row, response, a) + row[a] * response[a]);
    }
    return fmax(response[0] - response[slot], across);
}

// A pooled topic takes the variance of the last that is not, in the ratio of the variances that the
// two would have if each token's topic were known.
static void fill_errors(const ErrorPass *pass, const WordSums *sums, float *errors) {
    const WeightedCounts *corpus = pass->corpus;
    double variance = 0, prior = prior_exposure(corpus, corpus->uses[sums->word].tokens);
    for (size_t a = 1; a < pass->own; a++) {
        variance = variance_of_change(pass, sums, a);
        errors[sums->topics[a]] = (float)sqrt(variance);
    }
    errors[sums->topics[0]] = errors[sums->topics[1]];
    double inflation = variance / (1 / sums->tokens[0] + 1 / sums->tokens[pass->own - 1]);
    for (size_t k = 0; k < corpus->K; k++) {
        double tokens = matrix_row(pass->rates, sums->word)[k] * (corpus->exposure[k] + prior);
        if (sums->slots[k] >= pass->own)
            errors[k] = (float)sqrt(inflation * (1 / sums->tokens[0] + 1 / tokens));
    }
}

static void finish_word(const ErrorPass *pass, const WordSums *sums, FoldChange *changes,
                        float *errors) {
    add_absences(pass, sums);
    factor_information(sums->information, pass->size, pass->corpus->K);
    changes[sums->word] =
        (FoldChange){(uint32_t)sums->topics[0], log(sums->rates[0] / sums->rates[1]),
                     sqrt(variance_of_change(pass, sums, 1))};
    if (errors)
        fill_errors(pass, sums, errors + sums->word * pass->corpus->K);
}

void measure_changes(WeightedCounts *corpus, const Matrix *rates, const bool *is_wanted,
                     FoldChange *changes, float *errors) {
    size_t K = corpus->K, size = smaller(K, MOST_SLOTS), p = rates->rows;
    ErrorPass pass = {corpus,
                      rates,
                      size,
                      K > size ? size - 1 : size,
                      allocate(smaller(p, WORDS_A_PASS), sizeof(WordSums)),
                      allocate(p, sizeof(uint32_t))};
    bool *is_in_pass = allocate(p, sizeof *is_in_pass);
    for (size_t next = 0; next < p;) {
        uint32_t count = 0;
        for (; next < p && count < WORDS_A_PASS; next++)
            if (is_wanted[next]) {
                is_in_pass[next] = true;
                pass.places[next] = count;
                word_sums_start(&pass, &pass.words[count++], next);
            }
        if (count)
            visit_documents(corpus, is_in_pass, add_document, &pass);
#pragma omp parallel for num_threads(thread_count())
        for (size_t i = 0; i < count; i++) {
            finish_word(&pass, &pass.words[i], changes, errors);
            is_in_pass[pass.words[i].word] = false;
            word_sums_free(&pass.words[i]);
        }
    }
    free(is_in_pass);
    free(pass.words);
    free(pass.places);
}
