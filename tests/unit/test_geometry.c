// Projections and k-means against their optimality conditions.
#include "check.h"
#include "numeric/kmeans.h"
#include "numeric/simplex.h"

// The projection is max(x − t, 0) for one t.
static void simplex_projection_is_optimal(size_t size) {
    Matrix x = any_matrix(1, size);
    for (size_t i = 0; i < size; i++)
        x.values[i] = any_below(4) ? 3 * x.values[i] - 1 : 0.5; // with ties
    Matrix projected = matrix_copy(&x);
    project_on_simplex(projected.values, size);
    size_t top = vector_argmax(x.values, size);
    double shift = x.values[top] - projected.values[top];
    CHECK_CLOSE(vector_sum(projected.values, size), 1, 1e-12);
    for (size_t i = 0; i < size; i++)
        CHECK_CLOSE(projected.values[i], fmax(x.values[i] - shift, 0), 1e-12);
    matrix_free(&x);
    matrix_free(&projected);
}

// The result is in the hull, and no point lies on the target's side of it.
static void check_hull_projection(const Matrix *points, const double *target, Corral *corral) {
    size_t dimension = points->columns;
    double distance = project_on_hull(points, target, 0, corral),
           *nearest = allocate(dimension, sizeof *nearest);
    CHECK_CLOSE(vector_sum(corral->weights, corral->size), 1, 1e-9);
    for (size_t m = 0; m < corral->size; m++) {
        CHECK(corral->weights[m] >= 0);
        vector_add_scaled(nearest, corral->weights[m], matrix_row(points, corral->members[m]),
                          dimension);
    }
    CHECK_CLOSE(distance, squared_distance(nearest, target, dimension), 1e-9);
    for (size_t i = 0; i < points->rows; i++) {
        double towards = 0;
        for (size_t d = 0; d < dimension; d++)
            towards += (matrix_row(points, i)[d] - nearest[d]) * (target[d] - nearest[d]);
        CHECK(towards < 1e-7);
    }
    free(nearest);
}

enum { GENERAL, REPEATED, FLAT, NEARLY_FLAT, SHAPES };

static void hull_projection_is_optimal(size_t dimension, int shape) {
    Matrix points = any_matrix(1 + any_below(60), dimension), targets = any_matrix(4, dimension);
    for (size_t i = 0; i < points.rows; i++) {
        double *point = matrix_row(&points, i);
        if (shape == REPEATED && i >= 3)
            vector_copy(point, matrix_row(&points, i % 3), dimension);
        for (size_t d = 2; d < dimension && shape >= FLAT; d++)
            point[d] = point[0] - point[1] + (shape == FLAT ? 0 : 1e-9 * point[d]);
    }
    Corral corral = corral_new(dimension); // kept from one target to the next, as callers do
    for (size_t t = 0; t < targets.rows; t++) {
        vector_scale(matrix_row(&targets, t), 1 + (double)t / 2, dimension);
        check_hull_projection(&points, matrix_row(&targets, t), &corral);
    }
    corral_free(&corral);
    matrix_free(&points);
    matrix_free(&targets);
}

static void centres_are_the_means_of_their_points(size_t dimension, size_t count, bool rough) {
    Matrix points = any_matrix(400, dimension), weights = any_matrix(1, 400),
           pulls = matrix_new(count, dimension);
    Matrix centres = kmeans(&points, weights.values, &(KmeansPlan){count, 1000, 2, 7, rough});
    CHECK(centres.rows == count);
    double *closeness = allocate(count, sizeof *closeness);
    for (size_t i = 0; i < points.rows; i++) {
        for (size_t c = 0; c < count; c++)
            closeness[c] =
                -squared_distance(matrix_row(&points, i), matrix_row(&centres, c), dimension);
        size_t home = vector_argmax(closeness, count);
        vector_add_scaled(matrix_row(&pulls, home), weights.values[i], matrix_row(&points, i),
                          dimension);
        vector_add_scaled(matrix_row(&pulls, home), -weights.values[i], matrix_row(&centres, home),
                          dimension);
    }
    for (size_t i = 0; i < count * dimension; i++)
        CHECK_CLOSE(pulls.values[i], 0, 1e-9);
    free(closeness);
    matrix_free(&points);
    matrix_free(&weights);
    matrix_free(&pulls);
    matrix_free(&centres);
}

int main(void) {
    for (size_t round = 0; round < 1000; round++) {
        simplex_projection_is_optimal(1 + round % 30);
        hull_projection_is_optimal(1 + round % 23, (int)(round % SHAPES));
    }
    for (size_t round = 0; round < 20; round++) {
        centres_are_the_means_of_their_points(1 + round % 9, 1 + 2 * round, false);
        centres_are_the_means_of_their_points(1 + round % 9, 1 + 2 * round, true);
    }
    report_vectorised("projections and k-means");
    return 0;
}
