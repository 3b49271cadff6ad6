// The block eigensolver on diagonal matrices, and its kernel against that for one vector.
#include "check.h"
#include "estimate/spectral/gram.h"
#include "numeric/block_lanczos.h"
#include "numeric/gram_kernel.h"

enum { SIZE = 1500, MOST_LEADING = 40 };
static const double TOLERANCE = 1e-3;

static double spectrum[SIZE];
static uint64_t keys[SIZE];

static void multiply(void *context, const PanelRow *x, PanelRow *product) {
    (void)context;
    for (size_t i = 0; i < SIZE; i++)
        product[i] = (float)spectrum[i] * x[i];
}

static const PanelOperator MATRIX = {SIZE, multiply, NULL, keys, 0};

// The first `count` eigenvalues fall by `step` to 3, and the rest lie between -2 and 1 times
// `rest`.
static void set_spectrum(size_t count, double step, double rest) {
    for (size_t i = 0; i < SIZE; i++) {
        spectrum[i] =
            i < count ? 3 + step * (double)(count - 1 - i) : rest * (3 * any_fraction() - 2);
        keys[i] = i;
    }
}

static void finds(size_t count, double step) {
    set_spectrum(count, step, 1);
    LanczosBasis basis = {0};
    RoughPlan plan = rough_plan(count, TOLERANCE);
    Eigenpairs pairs, again;
    CHECK(rough_eigenpairs(&MATRIX, &basis, &plan, &pairs));
    for (size_t k = 0; k < count; k++) {
        const double *vector = matrix_row(&pairs.vectors, k);
        double residual = 0;
        for (size_t i = 0; i < SIZE; i++)
            residual += pow((spectrum[i] - pairs.values[k]) * vector[i], 2);
        CHECK_CLOSE(pairs.values[k], spectrum[k], TOLERANCE * spectrum[k]);
        CHECK_CLOSE(sqrt(residual), 0, 1.1 * TOLERANCE * spectrum[k]);
        for (size_t l = 0; l <= k; l++)
            CHECK_CLOSE(vector_dot(vector, matrix_row(&pairs.vectors, l), SIZE), l == k, 1e-4);
    }
    CHECK(krylov_grow(&basis, &MATRIX, basis.steps + 3));
    CHECK(rough_eigenpairs(&MATRIX, &basis, &plan, &again));
    for (size_t i = 0; i < count * SIZE; i++)
        CHECK(pairs.vectors.values[i] == again.vectors.values[i]);
    eigenpairs_free(&pairs);
    eigenpairs_free(&again);
    krylov_free(&basis);
}

static bool declines(size_t count) {
    LanczosBasis basis = {0};
    RoughPlan plan = rough_plan(count, TOLERANCE);
    return !rough_eigenpairs(&MATRIX, &basis, &plan, &(Eigenpairs){0}) && !basis.panels;
}

static void the_panel_kernel_matches_that_for_one_vector(void) {
    enum { WORDS = 50, DOCUMENTS = 12, CELLS = DOCUMENTS * (DOCUMENTS - 1) / 2 + BLOCK_PADDING };
    uint32_t starts[DOCUMENTS + 1] = {0};
    uint64_t lengths[DOCUMENTS];
    uint8_t words[CELLS], counts[CELLS];
    for (uint32_t i = 0; i < DOCUMENTS; i++) {
        starts[i + 1] = starts[i] + i;
        lengths[i] = 9 * (uint64_t)i;
    }
    for (size_t c = 0; c < CELLS; c++) {
        words[c] = (uint8_t)(7 * c % WORDS);
        counts[c] = (uint8_t)(1 + any_below(9));
    }
    Cells spare = {0};
    Block block = {DOCUMENTS,
                   starts,
                   lengths,
                   .packed_words = words,
                   .packed_counts = counts,
                   .word_width = 1,
                   .count_width = 1,
                   .spare = &spare};
    Matrix vectors = any_matrix(PANEL_WIDTH, WORDS);
    PanelRow panel[WORDS], products[WORDS] = {0};
    for (size_t i = 0; i < (size_t)PANEL_WIDTH * WORDS; i++)
        panel[i % WORDS][i / WORDS] = (float)vectors.values[i];
    add_gram_panel(&block, 40, panel, products);
    for (size_t k = 0; k < PANEL_WIDTH; k++) {
        double product[WORDS] = {0};
        add_gram_product(&block, 40, matrix_row(&vectors, k), product, CPU_PORTABLE);
        for (size_t j = 0; j < WORDS; j++)
            CHECK_CLOSE(products[j][k], product[j], 1e-5 * product[j]);
    }
    matrix_free(&vectors);
    free(spare.words);
    free(spare.counts);
}

int main(void) {
    finds(1, 0);
    finds(7, 0);
    finds(5, 500);
    finds(MOST_LEADING, 0.5);
    set_spectrum(MOST_LEADING, 0, 1);
    CHECK(declines(MOST_LEADING)); // more equal eigenvalues than a panel can see
    set_spectrum(3, 1, 0);
    CHECK(declines(4)); // of rank 3
    set_spectrum(2, 1e6, 1);
    CHECK(declines(2)); // too far apart for floats
    CHECK(declines(SIZE / 2));
    the_panel_kernel_matches_that_for_one_vector();
    report_vectorised("panels");
    return 0;
}
