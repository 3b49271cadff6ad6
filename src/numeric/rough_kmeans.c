#include "numeric/rough_kmeans.h"

#include <math.h>

#include "base/cpu.h"
#include "base/memory.h"
#include "base/threads.h"
#include "numeric/random.h"
#include "numeric/vector.h"

enum { TILE = 64, LEAST_SHARED = 1 << 18 };

// A tile is TILE points, a coordinate at a time. Coordinates are scaled to at most 1 in size.
typedef struct {
    size_t tiles, dimension;
    double scale;
    float *coordinates;
    float *squares;    // for each point, the squared distance to its centre
    uint32_t *nearest; // and which that is
} Tiles;

static Tiles tiles_new(const Matrix *points) {
    size_t padded = round_up(points->rows, TILE), dimension = points->columns;
    double greatest = 1e-300;
    for (size_t i = 0; i < points->rows * dimension; i++)
        greatest = fabs(points->values[i]) > greatest ? fabs(points->values[i]) : greatest;
    Tiles tiles = {padded / TILE,
                   dimension,
                   1 / greatest,
                   allocate_aligned(padded * dimension, sizeof(float)),
                   allocate_aligned(padded, sizeof(float)),
                   allocate_aligned(padded, sizeof(uint32_t))};
    for (size_t i = 0; i < points->rows; i++)
        for (size_t c = 0; c < dimension; c++)
            tiles.coordinates[(i / TILE * dimension + c) * TILE + i % TILE] =
                (float)(matrix_row(points, i)[c] * tiles.scale);
    for (size_t i = 0; i < padded; i++)
        tiles.squares[i] = HUGE_VALF;
    return tiles;
}

static void place(const Tiles *tiles, const Matrix *centres, size_t k, float *placed) {
    for (size_t c = 0; c < tiles->dimension; c++)
        placed[k * tiles->dimension + c] = (float)(matrix_row(centres, k)[c] * tiles->scale);
}

// Gives centre k the points of a tile that are nearer to it than to the centre that they have.
VECTORISED static void offer(const Tiles *tiles, size_t tile, const float *placed, uint32_t k) {
    const float *row = tiles->coordinates + tile * tiles->dimension * TILE,
                *centre = placed + k * tiles->dimension;
    float squares[TILE] = {0}, *restrict least = tiles->squares + tile * TILE;
    uint32_t *restrict nearest = tiles->nearest + tile * TILE;
    for (size_t c = 0; c < tiles->dimension; c++, row += TILE) {
#pragma omp simd
        for (size_t i = 0; i < TILE; i++)
            squares[i] += (row[i] - centre[c]) * (row[i] - centre[c]);
    }
#pragma omp simd
    for (size_t i = 0; i < TILE; i++) {
        nearest[i] = squares[i] < least[i] ? k : nearest[i];
        least[i] = squares[i] < least[i] ? squares[i] : least[i];
    }
}

// Each point has a clock of random length, which runs down as fast as the point's chance is great.
// The first to run out is drawn, or `count` if no chance is positive.
VECTORISED static size_t race(double *clocks, const double *chances, size_t count) {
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

static Matrix draw_centres(const Tiles *tiles, const Matrix *points, const double *weights,
                           size_t wanted, uint64_t seed, float *placed) {
    Matrix centres = matrix_new(wanted, points->columns), rows = matrix_new(2, points->rows);
    double *clocks = matrix_row(&rows, 0), *chances = matrix_row(&rows, 1);
    for (size_t i = 0; i < points->rows; i++)
        clocks[i] = -log(1 - random_fraction(seed, i));
    for (centres.rows = 0; centres.rows < wanted; centres.rows++) {
        for (size_t i = 0; i < points->rows; i++)
            chances[i] = (weights ? weights[i] : 1) * (centres.rows ? tiles->squares[i] : 1);
        size_t drawn = race(clocks, chances, points->rows);
        if (drawn == points->rows)
            break;
        vector_copy(matrix_row(&centres, centres.rows), matrix_row(points, drawn), points->columns);
        place(tiles, &centres, centres.rows, placed);
#pragma omp parallel for num_threads(thread_count()) if (points->rows * points->columns >          \
                                                         LEAST_SHARED)
        for (size_t tile = 0; tile < tiles->tiles; tile++)
            offer(tiles, tile, placed, (uint32_t)centres.rows);
    }
    matrix_free(&rows);
    return centres;
}

static void assign(const Tiles *tiles, const Matrix *centres, float *placed) {
    for (size_t k = 0; k < centres->rows; k++)
        place(tiles, centres, k, placed);
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(thread_count()) if (tiles->tiles * TILE * centres->rows > LEAST_SHARED)
    for (size_t tile = 0; tile < tiles->tiles; tile++) {
        for (size_t i = 0; i < TILE; i++)
            tiles->squares[tile * TILE + i] = HUGE_VALF;
        for (uint32_t k = 0; k < centres->rows; k++)
            offer(tiles, tile, placed, k);
    }
}

Matrix rough_kmeans(const Matrix *points, const double *weights, size_t wanted, size_t iterations,
                    uint64_t seed, uint32_t *nearest) {
    Tiles tiles = tiles_new(points);
    float *placed = allocate(wanted * points->columns, sizeof *placed);
    Matrix centres = draw_centres(&tiles, points, weights, wanted, seed, placed);
    size_t bytes = points->rows * sizeof *nearest;
    for (size_t step = 0; centres.rows && step < iterations; step++) {
        if (step) {
            assign(&tiles, &centres, placed);
            if (memcmp(nearest, tiles.nearest, bytes) == 0)
                break;
        }
        memcpy(nearest, tiles.nearest, bytes);
        matrix_take_means(&centres, points, weights, nearest);
    }
    free(placed);
    free(tiles.coordinates);
    free(tiles.squares);
    free(tiles.nearest);
    return centres;
}
