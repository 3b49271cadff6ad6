#include "numeric/panel.h"

#include <math.h>
#include <string.h>

#include "base/cpu.h"
#include "base/memory.h"
#include "base/threads.h"

// A stripe of one panel stays in the first cache while the others go by. AT_ONCE sums are kept in
// registers, so that no addition waits for the one before.
enum { STRIPE = 256, AT_ONCE = 8, LEAST_SHARED = 1 << 13 };

// A vector is dependent if the others leave less than this share of its squared length.
static const double LEAST_PIVOT = 1e-11;

PanelRow *panel_new(size_t size) {
    return allocate_aligned(size, sizeof(PanelRow));
}

VECTORISED static void cross_stripe(const PanelRow *a, const PanelRow *x, size_t size,
                                    Square *product) {
    for (size_t first = 0; first < PANEL_WIDTH; first += AT_ONCE) {
        float sums[AT_ONCE][PANEL_WIDTH] = {{0}};
        for (size_t row = 0; row < size; row++) {
            const float *entries = (const float *)&a[row] + first;
#pragma GCC unroll 8
            for (size_t i = 0; i < AT_ONCE; i++)
                add_scaled_row(sums[i], entries[i], (const float *)&x[row]);
        }
        memcpy(&product->rows[first], sums, sizeof sums);
    }
}

void panels_cross(PanelRow *const *panels, size_t count, size_t size, const PanelRow *x,
                  Square *products) {
    size_t stripes = round_up(size, STRIPE) / STRIPE;
    Square *parts = allocate_aligned(stripes * count, sizeof *parts);
#pragma omp parallel for schedule(static)                                                          \
    num_threads(thread_count()) if (size * count >= LEAST_SHARED)
    for (size_t s = 0; s < stripes; s++)
        for (size_t i = 0; i < count; i++)
            cross_stripe(panels[i] + s * STRIPE, x + s * STRIPE, smaller(STRIPE, size - s * STRIPE),
                         &parts[s * count + i]);
    memcpy(products, parts, count * sizeof *parts);
    for (size_t part = count; part < stripes * count; part++)
        for (size_t i = 0; i < PANEL_WIDTH; i++)
            products[part % count].rows[i] += parts[part].rows[i];
    free(parts);
}

// x = keep x − a factor. The two panels may be the same.
VECTORISED static void subtract_stripe(const PanelRow *a, const Square *factor, size_t size,
                                       float keep, PanelRow *x) {
    const Square held = *factor;
    for (size_t row = 0; row < size; row++) {
        const float *entries = (const float *)&a[row];
        float even[PANEL_WIDTH] = {0}, odd[PANEL_WIDTH] = {0}, *result = (float *)&x[row];
#pragma GCC unroll 8
        for (size_t i = 0; i < PANEL_WIDTH; i += 2) {
            add_scaled_row(even, entries[i], (const float *)&held.rows[i]);
            add_scaled_row(odd, entries[i + 1], (const float *)&held.rows[i + 1]);
        }
#pragma omp simd
        for (size_t i = 0; i < PANEL_WIDTH; i++)
            result[i] = keep * result[i] - (even[i] + odd[i]);
    }
}

void panels_subtract(PanelRow *const *panels, size_t count, size_t size, const Square *factors,
                     PanelRow *x) {
#pragma omp parallel for schedule(static)                                                          \
    num_threads(thread_count()) if (size * count >= LEAST_SHARED)
    for (size_t first = 0; first < size; first += STRIPE)
        for (size_t i = 0; i < count; i++)
            subtract_stripe(panels[i] + first, &factors[i], smaller(STRIPE, size - first), 1,
                            x + first);
}

typedef double Triangle[PANEL_WIDTH][PANEL_WIDTH];

// xᵀx squares the condition of x, so it is added up in doubles.
VECTORISED static void add_squares(const PanelRow *x, size_t size, Triangle sums) {
    for (size_t row = 0; row < size; row++) {
        double entries[PANEL_WIDTH];
        for (size_t j = 0; j < PANEL_WIDTH; j++)
            entries[j] = ((const float *)&x[row])[j];
        for (size_t i = 0; i < PANEL_WIDTH; i++) {
#pragma omp simd
            for (size_t j = 0; j < PANEL_WIDTH; j++)
                sums[i][j] += entries[i] * entries[j];
        }
    }
}

// Turns the upper triangle of xᵀx into R, where RᵀR = xᵀx.
static bool factor_by_cholesky(Triangle R) {
    for (size_t i = 0; i < PANEL_WIDTH; i++) {
        double squared_length = R[i][i];
        for (size_t j = i; j < PANEL_WIDTH; j++)
            for (size_t k = 0; k < i; k++)
                R[i][j] -= R[k][i] * R[k][j];
        if (!(R[i][i] > LEAST_PIVOT * squared_length && R[i][i] > 1e-40 && R[i][i] < 1e60))
            return false;
        double pivot = sqrt(R[i][i]);
        for (size_t j = 0; j < PANEL_WIDTH; j++)
            R[i][j] = j < i ? 0 : R[i][j] / pivot;
    }
    return true;
}

bool panel_orthonormalise(PanelRow *x, size_t size, Square *R) {
    Triangle factor = {{0}}, inverse = {{0}};
    add_squares(x, size, factor);
    if (!factor_by_cholesky(factor))
        return false;
    Square negated_inverse;
    for (size_t i = PANEL_WIDTH; i-- > 0;) {
        inverse[i][i] = 1;
        for (size_t j = 0; j < PANEL_WIDTH; j++) {
            for (size_t k = i + 1; k <= j; k++)
                inverse[i][j] -= factor[i][k] * inverse[k][j];
            inverse[i][j] /= factor[i][i];
            negated_inverse.rows[i][j] = (float)-inverse[i][j];
            R->rows[i][j] = (float)factor[i][j];
        }
    }
    subtract_stripe(x, &negated_inverse, size, 0, x);
    return true;
}
