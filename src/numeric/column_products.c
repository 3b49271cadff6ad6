#include "numeric/column_products.h"

#include "base/cpu.h"
#include "base/memory.h"
#include "base/threads.h"

// A tile's sums stay in registers, and a stripe of rows in the cache.
enum { TILE_HEIGHT = 4, STRIPE_ROWS = 128 };

VECTORISED static void add_tile(const float *a, const float *b, size_t rows, size_t width,
                                double *products) {
    float sums[TILE_HEIGHT][PRODUCT_TILE] = {0};
    for (size_t row = 0; row < rows; row++, a += width, b += width)
#pragma GCC unroll 4
        for (size_t i = 0; i < TILE_HEIGHT; i++)
#pragma omp simd
            for (size_t j = 0; j < PRODUCT_TILE; j++)
                sums[i][j] += a[i] * b[j];
    for (size_t i = 0; i < TILE_HEIGHT; i++)
        for (size_t j = 0; j < PRODUCT_TILE; j++)
            products[i * width + j] += sums[i][j];
}

Matrix column_products(const float *a, const float *b, size_t rows, size_t width) {
    Matrix products = matrix_new(width, width);
#pragma omp parallel num_threads(thread_count())
    for (size_t first = 0; first < rows; first += STRIPE_ROWS)
    // A static schedule gives a thread the same columns in every stripe, so none has to wait.
#pragma omp for schedule(static) nowait
        for (size_t j = 0; j < width; j += PRODUCT_TILE)
            for (size_t i = 0; i < width; i += TILE_HEIGHT)
                add_tile(a + first * width + i, b + first * width + j,
                         smaller(STRIPE_ROWS, rows - first), width, matrix_row(&products, i) + j);
    return products;
}
