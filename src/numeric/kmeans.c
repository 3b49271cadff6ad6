#include "numeric/kmeans.h"

#include <math.h>
#include <stdbool.h>

#include "base/cpu.h"
#include "base/memory.h"
#include "base/threads.h"
#include "numeric/random.h"
#include "numeric/rough_kmeans.h"
#include "numeric/vector.h"

enum { TILE = 32, LEAST_SHARED = 1 << 15 };

typedef struct {
    uint32_t centre;
    double upper, lower; // on the distances to its own centre and to any other
} Membership;

static double weight_of(const double *weights, size_t i) {
    return weights ? weights[i] : 1;
}

// A position drawn in proportion to its chance, or `count` if no chance is positive.
static size_t draw(const double *chances, size_t count, double fraction) {
    double left = fraction * vector_sum(chances, count);
    size_t drawn = count;
    for (size_t i = 0; i < count && (left >= 0 || drawn == count); i++) {
        if (chances[i] > 0)
            drawn = i;
        left -= chances[i];
    }
    return drawn;
}

static Matrix seed_centres(const Matrix *points, const double *weights, size_t wanted,
                           uint64_t seed) {
    Matrix centres = matrix_new(wanted, points->columns);
    double *chances = allocate(points->rows, sizeof *chances);
    for (size_t i = 0; i < points->rows; i++)
        chances[i] = weight_of(weights, i);
    for (centres.rows = 0; centres.rows < wanted; centres.rows++) {
        size_t drawn = draw(chances, points->rows, random_fraction(seed, centres.rows));
        if (drawn == points->rows)
            break;
        vector_copy(matrix_row(&centres, centres.rows), matrix_row(points, drawn), points->columns);
#pragma omp parallel for num_threads(thread_count()) if (points->rows * points->columns >          \
                                                         LEAST_SHARED)
        for (size_t i = 0; i < points->rows; i++) {
            double chance =
                weight_of(weights, i) *
                squared_distance(matrix_row(points, i), matrix_row(points, drawn), points->columns);
            if (!centres.rows || chance < chances[i])
                chances[i] = chance;
        }
    }
    free(chances);
    return centres;
}

// A row for each coordinate, padded to whole tiles with centres that nothing is near.
static Matrix by_coordinate(const Matrix *centres) {
    Matrix table = matrix_new(centres->columns, round_up(centres->rows, TILE));
    for (size_t c = 0; c < table.rows; c++)
        for (size_t k = 0; k < table.columns; k++)
            matrix_row(&table, c)[k] = k < centres->rows ? matrix_row(centres, k)[c] : HUGE_VAL;
    return table;
}

VECTORISED static Membership nearest_two(const Matrix *table, const double *point) {
    Membership found = {0, HUGE_VAL, HUGE_VAL};
    for (size_t first = 0; first < table->columns; first += TILE) {
        double squares[TILE] = {0};
        for (size_t c = 0; c < table->rows; c++) {
            const double *row = matrix_row(table, c) + first;
#pragma omp simd
            for (size_t k = 0; k < TILE; k++)
                squares[k] += (row[k] - point[c]) * (row[k] - point[c]);
        }
        for (size_t k = 0; k < TILE; k++) {
            if (squares[k] >= found.lower)
                continue;
            if (squares[k] < found.upper)
                found = (Membership){(uint32_t)(first + k), squares[k], found.upper};
            else
                found.lower = squares[k];
        }
    }
    return (Membership){found.centre, sqrt(found.upper), sqrt(found.lower)};
}

// Returns how many points changed their centre.
static size_t assign(const Matrix *points, const Matrix *centres, Membership *members) {
    Matrix table = by_coordinate(centres);
    size_t moved = 0;
#pragma omp parallel for schedule(dynamic, 64) reduction(+ : moved) num_threads(thread_count()) if (points->rows * centres->rows > LEAST_SHARED)
    for (size_t i = 0; i < points->rows; i++) {
        Membership *member = &members[i];
        if (member->upper < member->lower)
            continue;
        member->upper = sqrt(squared_distance(
            matrix_row(points, i), matrix_row(centres, member->centre), points->columns));
        if (member->upper < member->lower)
            continue;
        Membership found = nearest_two(&table, matrix_row(points, i));
        moved += found.centre != member->centre;
        *member = found;
    }
    matrix_free(&table);
    return moved;
}

static void move_centres(const Matrix *points, const double *weights, Matrix *centres,
                         Membership *members, uint32_t *nearest) {
    Matrix before = matrix_copy(centres);
    for (size_t i = 0; i < points->rows; i++)
        nearest[i] = members[i].centre;
    matrix_take_means(centres, points, weights, nearest);
    double *shifts = allocate(centres->rows, sizeof *shifts);
    for (size_t k = 0; k < centres->rows; k++)
        shifts[k] =
            sqrt(squared_distance(matrix_row(centres, k), matrix_row(&before, k), before.columns));
    double greatest = shifts[vector_argmax(shifts, centres->rows)];
    for (size_t i = 0; i < points->rows; i++) {
        members[i].upper += shifts[members[i].centre];
        members[i].lower -= greatest;
    }
    matrix_free(&before);
    free(shifts);
}

static Matrix full_kmeans(const Matrix *points, const double *weights, size_t wanted,
                          size_t iterations, uint64_t seed, uint32_t *nearest) {
    Matrix centres = seed_centres(points, weights, wanted, seed);
    Membership *members = allocate(points->rows, sizeof *members);
    for (size_t step = 0;
         centres.rows && step < iterations && (assign(points, &centres, members) || !step); step++)
        move_centres(points, weights, &centres, members, nearest);
    free(members);
    return centres;
}

Matrix kmeans(const Matrix *points, const double *weights, const KmeansPlan *plan) {
    Matrix best = {0};
    double least = HUGE_VAL;
    uint32_t *nearest = allocate(points->rows, sizeof *nearest);
    for (size_t restart = 0; restart < plan->restarts; restart++) {
        Matrix centres = (plan->rough ? rough_kmeans : full_kmeans)(
            points, weights, smaller(plan->centres, points->rows), plan->iterations,
            random_bits(plan->seed, restart), nearest);
        double error = 0;
        for (size_t i = 0; centres.rows && i < points->rows; i++)
            error += weight_of(weights, i) * squared_distance(matrix_row(points, i),
                                                              matrix_row(&centres, nearest[i]),
                                                              points->columns);
        bool wins = !restart || error < least;
        matrix_free(wins ? &best : &centres);
        if (!wins)
            continue;
        best = centres;
        least = error;
    }
    free(nearest);
    return best;
}
