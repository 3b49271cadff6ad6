#include "numeric/kmeans.h"

#include <math.h>

#include "base/cpu.h"
#include "base/memory.h"
#include "base/threads.h"
#include "numeric/matrix.h"
#include "numeric/random.h"

static double weight_of(const double *weights, size_t i) {
    return weights ? weights[i] : 1;
}

// Moves each centre to the weighted mean of the points whose group it is. A centre with no points
// stays where it is.
static void take_means(Matrix *centres, const Matrix *points, const double *weights,
                       const uint32_t *groups) {
    Matrix sums = matrix_new(centres->rows, centres->columns);
    double *masses = allocate(centres->rows, sizeof *masses);
    for (size_t i = 0; i < points->rows; i++) {
        double weight = weight_of(weights, i);
        vector_add_scaled(matrix_row(&sums, groups[i]), weight, matrix_row(points, i),
                          sums.columns);
        masses[groups[i]] += weight;
    }
    for (size_t k = 0; k < centres->rows; k++) {
        if (masses[k] == 0)
            continue;
        vector_scale(matrix_row(&sums, k), 1 / masses[k], sums.columns);
        vector_copy(matrix_row(centres, k), matrix_row(&sums, k), sums.columns);
    }
    matrix_free(&sums);
    free(masses);
}

enum { TILE = 32, LEAST_SHARED = 1 << 15 };

typedef struct {
    uint32_t centre;
    double upper, lower; // on the distances to its own centre and to any other
} Membership;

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
    take_means(centres, points, weights, nearest);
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

// One run. Sets `nearest` to each point's centre.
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

enum { FLOAT_TILE = 64, LEAST_SHARED_FLOATS = 1 << 18 };

// The points as the rough method holds them. A tile is FLOAT_TILE points, a coordinate at a time.
// Coordinates are scaled to at most 1 in size.
typedef struct {
    size_t tiles, dimension;
    double scale;
    float *coordinates;
    float *squares;    // for each point, the squared distance to its centre
    uint32_t *nearest; // and which that is
} Tiles;

static Tiles tiles_new(const Matrix *points) {
    size_t padded = round_up(points->rows, FLOAT_TILE), dimension = points->columns;
    double greatest = 1e-300;
    for (size_t i = 0; i < points->rows * dimension; i++)
        greatest = fabs(points->values[i]) > greatest ? fabs(points->values[i]) : greatest;
    Tiles tiles = {padded / FLOAT_TILE,
                   dimension,
                   1 / greatest,
                   allocate_aligned(padded * dimension, sizeof(float)),
                   allocate_aligned(padded, sizeof(float)),
                   allocate_aligned(padded, sizeof(uint32_t))};
    for (size_t i = 0; i < points->rows; i++)
        for (size_t c = 0; c < dimension; c++)
            tiles.coordinates[(i / FLOAT_TILE * dimension + c) * FLOAT_TILE + i % FLOAT_TILE] =
                (float)(matrix_row(points, i)[c] * tiles.scale);
    for (size_t i = 0; i < padded; i++)
        tiles.squares[i] = HUGE_VALF;
    return tiles;
}

static void store_as_floats(const Tiles *tiles, const Matrix *centres, size_t k,
                            float *float_centres) {
    for (size_t c = 0; c < tiles->dimension; c++)
        float_centres[k * tiles->dimension + c] = (float)(matrix_row(centres, k)[c] * tiles->scale);
}

// Gives centre k the points of a tile that are nearer to it than to the centre that they have.
VECTORISED static void offer_centre(const Tiles *tiles, size_t tile, const float *float_centres,
                                    uint32_t k) {
    const float *row = tiles->coordinates + tile * tiles->dimension * FLOAT_TILE,
                *centre = float_centres + k * tiles->dimension;
    float squares[FLOAT_TILE] = {0}, *restrict least = tiles->squares + tile * FLOAT_TILE;
    uint32_t *restrict nearest = tiles->nearest + tile * FLOAT_TILE;
    for (size_t c = 0; c < tiles->dimension; c++, row += FLOAT_TILE) {
#pragma omp simd
        for (size_t i = 0; i < FLOAT_TILE; i++)
            squares[i] += (row[i] - centre[c]) * (row[i] - centre[c]);
    }
#pragma omp simd
    for (size_t i = 0; i < FLOAT_TILE; i++) {
        nearest[i] = squares[i] < least[i] ? k : nearest[i];
        least[i] = squares[i] < least[i] ? squares[i] : least[i];
    }
}

// Each point has a clock of random length, which runs down as fast as the point's chance is great.
// The first to run out is drawn, or `count` if no chance is positive.
VECTORISED static size_t draw_by_clocks(double *clocks, const double *chances, size_t count) {
    double time = HUGE_VAL;
    size_t winner = count;
    for (size_t i = 0; i < count; i++)
        if (clocks[i] < time * chances[i] && chances[i] > 0) {
            time = clocks[i] / chances[i];
            winner = i;
        }
    for (size_t i = 0; winner < count && i < count; i++)
        clocks[i] -= time * chances[i];
    return winner;
}

static Matrix seed_rough_centres(const Tiles *tiles, const Matrix *points, const double *weights,
                                 size_t wanted, uint64_t seed, float *float_centres) {
    Matrix centres = matrix_new(wanted, points->columns), rows = matrix_new(2, points->rows);
    double *clocks = matrix_row(&rows, 0), *chances = matrix_row(&rows, 1);
    for (size_t i = 0; i < points->rows; i++)
        clocks[i] = -log(1 - random_fraction(seed, i));
    for (centres.rows = 0; centres.rows < wanted; centres.rows++) {
        for (size_t i = 0; i < points->rows; i++)
            chances[i] = weight_of(weights, i) * (centres.rows ? tiles->squares[i] : 1);
        size_t drawn = draw_by_clocks(clocks, chances, points->rows);
        if (drawn == points->rows)
            break;
        vector_copy(matrix_row(&centres, centres.rows), matrix_row(points, drawn), points->columns);
        store_as_floats(tiles, &centres, centres.rows, float_centres);
#pragma omp parallel for num_threads(thread_count()) if (points->rows * points->columns >          \
                                                         LEAST_SHARED_FLOATS)
        for (size_t tile = 0; tile < tiles->tiles; tile++)
            offer_centre(tiles, tile, float_centres, (uint32_t)centres.rows);
    }
    matrix_free(&rows);
    return centres;
}

static void assign_tiles(const Tiles *tiles, const Matrix *centres, float *float_centres) {
    for (size_t k = 0; k < centres->rows; k++)
        store_as_floats(tiles, centres, k, float_centres);
#pragma omp parallel for schedule(dynamic) num_threads(                                            \
    thread_count()) if (tiles->tiles * FLOAT_TILE * centres->rows > LEAST_SHARED_FLOATS)
    for (size_t tile = 0; tile < tiles->tiles; tile++) {
        for (size_t i = 0; i < FLOAT_TILE; i++)
            tiles->squares[tile * FLOAT_TILE + i] = HUGE_VALF;
        for (uint32_t k = 0; k < centres->rows; k++)
            offer_centre(tiles, tile, float_centres, k);
    }
}

// As full_kmeans. Points that floats cannot tell apart count as one.
static Matrix rough_kmeans(const Matrix *points, const double *weights, size_t wanted,
                           size_t iterations, uint64_t seed, uint32_t *nearest) {
    Tiles tiles = tiles_new(points);
    float *float_centres = allocate(wanted * points->columns, sizeof *float_centres);
    Matrix centres = seed_rough_centres(&tiles, points, weights, wanted, seed, float_centres);
    size_t bytes = points->rows * sizeof *nearest;
    for (size_t step = 0; centres.rows && step < iterations; step++) {
        if (step) {
            assign_tiles(&tiles, &centres, float_centres);
            if (memcmp(nearest, tiles.nearest, bytes) == 0)
                break;
        }
        memcpy(nearest, tiles.nearest, bytes);
        take_means(&centres, points, weights, nearest);
    }
    free(float_centres);
    free(tiles.coordinates);
    free(tiles.squares);
    free(tiles.nearest);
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
