// A long document's extrapolated steps end where the plain steps of EM do, and sooner.
#include "check.h"
#include "estimate/weights/document_em.h"
#include "estimate/weights/methods.h"
#include "numeric/mixture_tiles.h"

enum { WORDS = 200, PLAIN_STEPS = 3000, FEW_STEPS = 14 };

typedef struct {
    size_t K;
    double prior, tokens;
    double likeness; // how much of each topic is the first
    bool leaves_out;
} Case;

static Matrix topics_for(Case test) {
    Matrix A = any_matrix(WORDS, test.K);
    for (double *row = A.values; row < A.values + WORDS * test.K; row += test.K)
        for (size_t k = 0; k < test.K; k++)
            row[k] = k ? test.likeness * row[0] + (1 - test.likeness) * pow(row[k], 8) + 1e-9
                       : pow(row[k], 8) + 1e-9;
    double *sums = matrix_column_sums(&A);
    matrix_divide_columns(&A, sums);
    free(sums);
    return A;
}

// The document has only the first topic and the last.
static SparseDocument document_for(const Matrix *A, double tokens, uint32_t *words, float *counts) {
    size_t size = 0;
    for (uint32_t j = 0; j < WORDS; j++) {
        const double *row = matrix_row(A, j);
        words[size] = j;
        counts[size] =
            floorf((float)(tokens * (0.7 * row[0] + 0.3 * row[A->columns - 1]) + any_fraction()));
        size += counts[size] > 0;
    }
    return (SparseDocument){words, counts, size, 0};
}

// Returns whether a few steps were enough.
static bool extrapolation_matches_plain_steps(Case test) {
    uint32_t words[WORDS + MIXTURE_PADDING] = {0};
    float counts[WORDS + MIXTURE_PADDING] = {0};
    _Alignas(64) float lookahead[MOST_WIDTH], tokens[MOST_WIDTH];
    double priors[MOST_WIDTH], found[MOST_WIDTH], distance = 0, length = 0;
    Matrix A = topics_for(test);
    SparseDocument document = document_for(&A, test.tokens, words, counts);
    CHECK(document.size >= 2 * TILE_CELLS);
    vector_fill(priors, test.prior, test.K);
    FloatTopics topics = float_topics(&A);
    DocumentModel model = fitted_model(&topics, &(DocumentRule){priors, test.leaves_out, 0.5, 0});
    CHECK(fitted_weights(&model, &document, found));

    DocumentState *state = allocate(document_state_floats(&model.kernel), sizeof(float));
    bool is_quick = solve_document(&model, &document, state, FEW_STEPS, 1e-4F, tokens);
    solve_document(&model, &document, state, 1, 0, tokens);
    for (size_t step = 0; step < PLAIN_STEPS; step++)
        step_document(&model, &document, state, 0, lookahead, tokens, NULL);
    for (size_t k = 0; k < test.K; k++)
        length += tokens[k];
    for (size_t k = 0; k < test.K; k++)
        distance += fabs(found[k] - tokens[k] / length);
    CHECK_CLOSE(distance, 0, test.likeness > 0 ? 0.03 : 0.002);
    free(state);
    free(topics.table);
    matrix_free(&A);
    return is_quick;
}

int main(void) {
    static const size_t SIZES[] = {1, 2, 7, 20, 45};
    size_t usual = 0, quick = 0;
    for (const size_t *K = SIZES; K < SIZES + COUNT_OF(SIZES); K++)
        for (int leaves_out = 0; leaves_out < 2; leaves_out++) {
            for (int round = 0; round < 3; round++, usual++)
                quick += extrapolation_matches_plain_steps((Case){*K, 0.1, 150, 0, leaves_out});
            // Left out under a slighter prior, a topic that has died stays dead, whatever the
            // solver.
            extrapolation_matches_plain_steps(
                (Case){*K, leaves_out ? 0.02 : 1e-6, 500, 0, leaves_out});
            extrapolation_matches_plain_steps((Case){*K, 50, 150, 0, leaves_out});
            extrapolation_matches_plain_steps((Case){*K, 0.05, 1e9, 0, leaves_out});
            extrapolation_matches_plain_steps((Case){*K, 0.5, 1000, 0.7, leaves_out});
        }
    CHECK(quick * 10 >= usual * 9);
    report_vectorised("extrapolation");
    return 0;
}
