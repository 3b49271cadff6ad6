// The vertex hunters on clouds whose corners are known.
#include "check.h"
#include "estimate/vertex/archetypes.h"
#include "estimate/vertex/sketch.h"
#include "numeric/simplex.h"

// Uniform in the simplex, but for the points that are more than `purest` of one vertex.
static Matrix points_among(const Matrix *vertices, size_t count, double purest) {
    Matrix points = matrix_new(count, vertices->columns);
    double *shares = allocate(vertices->rows, sizeof *shares);
    for (size_t i = 0; i < count;) {
        for (size_t k = 0; k < vertices->rows; k++)
            shares[k] = -log(1 - any_fraction());
        vector_normalise(shares, vertices->rows);
        if (shares[vector_argmax(shares, vertices->rows)] > purest)
            continue;
        for (size_t k = 0; k < vertices->rows; k++)
            vector_add_scaled(matrix_row(&points, i), shares[k], matrix_row(vertices, k),
                              points.columns);
        i++;
    }
    free(shares);
    return points;
}

static void projection_finds_the_corners(size_t K) {
    Matrix vertices = any_matrix(K, K - 1), points = points_among(&vertices, 200, 1);
    for (size_t k = 0; k < K; k++)
        vector_copy(matrix_row(&points, 7 * k + 3), matrix_row(&vertices, k), K - 1);
    uint32_t *chosen = allocate(K, sizeof *chosen), seen = 0;
    CHECK(successive_projection(&points, chosen) == K);
    for (size_t k = 0; k < K; k++) {
        CHECK(chosen[k] % 7 == 3);
        seen |= 1U << chosen[k] / 7;
    }
    CHECK(seen == (1U << K) - 1);
    free(chosen);
    matrix_free(&vertices);
    matrix_free(&points);
}

static double worst_miss(const Matrix *found, const Matrix *truth) {
    double worst = 0;
    for (size_t k = 0; k < truth->rows; k++) {
        double least = HUGE_VAL;
        for (size_t l = 0; l < found->rows; l++)
            least = fmin(least, squared_distance(matrix_row(found, l), matrix_row(truth, k),
                                                 truth->columns));
        worst = fmax(worst, sqrt(least));
    }
    return worst;
}

static void archetypes_find_the_corners_that_were_cut_off(double lambda) {
    Matrix triangle = {3, 2, (double[]){0, 0, 1, 0, 0.5, sqrt(0.75)}},
           points = points_among(&triangle, 1000, 0.75);
    uint32_t chosen[3];
    CHECK(successive_projection(&points, chosen) == 3);
    Matrix vertices = matrix_of_rows(&points, chosen, 3);
    CHECK(worst_miss(&vertices, &triangle) > 0.2);
    fit_archetypes(&points, &(ArchetypePlan){lambda, 500, false}, &vertices);
    CHECK_CLOSE(worst_miss(&vertices, &triangle), 0, 0.08);
    matrix_free(&points);
    matrix_free(&vertices);
}

static double greatest_distance(const Matrix *centres, const uint32_t *chosen) {
    Matrix vertices = matrix_of_rows(centres, chosen, 3);
    Corral corral = corral_new(2);
    double greatest = 0;
    for (size_t i = 0; i < centres->rows; i++)
        greatest = fmax(greatest, project_on_hull(&vertices, matrix_row(centres, i), 0, &corral));
    corral_free(&corral);
    matrix_free(&vertices);
    return greatest;
}

static void the_sketch_matches_brute_force(void) {
    Matrix centres = any_matrix(9, 2);
    double best = HUGE_VAL;
    for (uint32_t a = 0; a < 9; a++)
        for (uint32_t b = 0; b < a; b++)
            for (uint32_t c = 0; c < b; c++)
                best = fmin(best, greatest_distance(&centres, (uint32_t[]){a, b, c}));
    uint32_t exhaustive[] = {0, 1, 2}, swapped[] = {0, 1, 2};
    double start = greatest_distance(&centres, swapped);
    search_sketch(&centres, 9, 1000, exhaustive);
    search_sketch(&centres, 9, 1, swapped);
    CHECK_CLOSE(greatest_distance(&centres, exhaustive), best, 1e-12);
    double end = greatest_distance(&centres, swapped);
    CHECK(end <= start);
    for (uint32_t c = 0; c < 9; c++) // and no further swap helps
        for (size_t k = 0; k < 3; k++)
            CHECK(greatest_distance(&centres, (uint32_t[]){c, swapped[k], swapped[(k + 1) % 3]}) >
                  end - 1e-9);
    matrix_free(&centres);
}

int main(void) {
    for (size_t K = 2; K <= 20; K++) {
        projection_finds_the_corners(K);
        the_sketch_matches_brute_force();
    }
    archetypes_find_the_corners_that_were_cut_off(0.1);
    archetypes_find_the_corners_that_were_cut_off(0);
    report_vectorised("archetypal analysis");
    return 0;
}
