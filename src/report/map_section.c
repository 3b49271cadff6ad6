// A map on which topics that use the same words lie near each other.
//
// Distance is Hellinger's. Classical scaling gives the first places, but it heaps up all but a few
// topics when most are about equally far apart. So they then move to lessen the stress, the sum
// over pairs of w (distance on the map - true distance)², where w favours the near pairs. Each step
// is that of Gansner, Koren and North (2004), which cannot raise the stress.
#include <math.h>

#include "numeric/matrix.h"
#include "report/json.h"
#include "report/sections.h"

enum { FEWEST_MAPPED = 3, MOST_MAPPED = 200, STEPS = 200 };

// A word this rare in a topic adds next to nothing to its overlap with another.
static const double LEAST_PROBABILITY = 1e-6;

// No two topics count as nearer than this, so that the weights w are finite.
static const double NEAREST = 1e-3;

static Matrix distances_between(const Matrix *A) {
    size_t K = A->columns;
    Matrix overlaps = matrix_new(K, K), distances = matrix_new(K, K);
    for (size_t j = 0; j < A->rows; j++) {
        const double *row = matrix_row(A, j);
        double roots[MOST_MAPPED];
        size_t topics[MOST_MAPPED], count = 0;
        for (size_t k = 0; k < K; k++) {
            topics[count] = k;
            count += row[k] > LEAST_PROBABILITY;
        }
        for (size_t a = 0; a < count; a++) {
            roots[a] = sqrt(row[topics[a]]);
            for (size_t b = 0; b <= a; b++)
                matrix_row(&overlaps, topics[a])[topics[b]] += roots[a] * roots[b];
        }
    }
    for (size_t k = 0; k < K; k++)
        for (size_t l = 0; l < k; l++) {
            double scale = sqrt(matrix_row(&overlaps, k)[k] * matrix_row(&overlaps, l)[l]),
                   overlap = scale > 0 ? matrix_row(&overlaps, k)[l] / scale : 0;
            matrix_row(&distances, k)[l] = matrix_row(&distances, l)[k] =
                sqrt(fmax(1 - overlap, NEAREST * NEAREST));
        }
    matrix_free(&overlaps);
    return distances;
}

// By classical scaling.
static Matrix first_places(const Matrix *distances) {
    size_t K = distances->rows;
    Matrix squares = matrix_new(K, K), places = matrix_new(K, 2);
    for (size_t i = 0; i < K * K; i++)
        squares.values[i] = -distances->values[i] * distances->values[i] / 2;
    free(matrix_centre(&squares));
    Matrix products = matrix_transposed(&squares);
    free(matrix_centre(&products));
    double values[MOST_MAPPED];
    Matrix axes = symmetric_eigenvectors(&products, values);
    // The nudge parts topics that would start at one place, and so could never move apart.
    for (size_t k = 0; k < K; k++)
        for (size_t axis = 0; axis < 2; axis++)
            matrix_row(&places, k)[axis] =
                matrix_row(&axes, axis)[k] * sqrt(fmax(values[axis], 0)) +
                NEAREST * sin((double)(k + 2 * axis));
    matrix_free(&squares);
    matrix_free(&products);
    matrix_free(&axes);
    return places;
}

static void move_topic(Matrix *places, const double *distances, size_t k) {
    double *own = matrix_row(places, k), sums[2] = {0}, total = 0;
    for (size_t l = 0; l < places->rows; l++) {
        if (l == k)
            continue;
        const double *other = matrix_row(places, l);
        double gap = sqrt(squared_distance(own, other, 2)), square = distances[l] * distances[l],
               weight = 1 / (square * square * square), stretch = gap > 0 ? distances[l] / gap : 0;
        for (size_t axis = 0; axis < 2; axis++)
            sums[axis] += weight * (other[axis] + stretch * (own[axis] - other[axis]));
        total += weight;
    }
    own[0] = sums[0] / total;
    own[1] = sums[1] / total;
}

// Each topic has its place, its nearest topic, and how far that is.
void add_map(Buffer *json, const Topics *topics) {
    size_t K = topics->probabilities.columns;
    if (K < FEWEST_MAPPED || K > MOST_MAPPED)
        return;
    Matrix distances = distances_between(&topics->probabilities), places = first_places(&distances);
    for (size_t step = 0; step < STEPS * K; step++)
        move_topic(&places, matrix_row(&distances, step % K), step % K);
    json_open(json, "map", '[');
    for (size_t k = 0; k < K; k++) {
        const double *row = matrix_row(&distances, k), *place = matrix_row(&places, k);
        size_t nearest = k == 0;
        for (size_t l = 0; l < K; l++)
            nearest = l != k && row[l] < row[nearest] ? l : nearest;
        json_reals(json, NULL, (double[]){place[0], place[1], (double)nearest, row[nearest]}, 4);
    }
    json_close(json, ']');
    matrix_free(&distances);
    matrix_free(&places);
}
