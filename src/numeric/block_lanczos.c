#include "numeric/block_lanczos.h"

#include <math.h>
#include <string.h>

#include "base/cpu.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/threads.h"
#include "numeric/matrix.h"
#include "numeric/random.h"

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

// Sets products[i] to panels[i]ᵀ x, for `count` panels of `size` rows.
static void panels_cross(PanelRow *const *panels, size_t count, size_t size, const PanelRow *x,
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

// Takes Σ panels[i] factors[i] from x.
static void panels_subtract(PanelRow *const *panels, size_t count, size_t size,
                            const Square *factors, PanelRow *x) {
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

// Makes the vectors of x orthonormal, and sets the upper triangle R for which the old x is the new
// x R. False, with x unchanged, if they are too nearly dependent.
static bool panel_orthonormalise(PanelRow *x, size_t size, Square *R) {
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

static bool begin(LanczosBasis *basis, const PanelOperator *matrix) {
    basis->panels = allocate(1, sizeof(PanelRow *));
    PanelRow *start = basis->panels[0] = panel_new(matrix->size);
    for (size_t row = 0; row < matrix->size; row++)
        for (size_t i = 0; i < PANEL_WIDTH; i++)
            start[row][i] = (float)(random_fraction(matrix->keys[row], i) - 0.5);
    Square R;
    return panel_orthonormalise(start, matrix->size, &R);
}

// Takes from the newest panel what lies along the `count` before it, and sets `diagonal`, unless it
// is NULL, to how much lay along the last.
static void project_out(LanczosBasis *basis, size_t size, size_t count, Square *diagonal) {
    PanelRow **newest = &basis->panels[basis->steps];
    Square *overlaps = allocate_aligned(count, sizeof *overlaps);
    panels_cross(newest - count, count, size, *newest, overlaps);
    panels_subtract(newest - count, count, size, overlaps, *newest);
    if (diagonal)
        *diagonal = overlaps[count - 1];
    free(overlaps);
}

// In exact arithmetic only the last two panels are in the way. A second round, against all of
// them, takes away what rounding left.
static bool extend(LanczosBasis *basis, const PanelOperator *matrix) {
    size_t step = basis->steps++, size = matrix->size;
    PanelRow *newest = basis->panels[step + 1] = panel_new(size);
    matrix->multiply(matrix->context, basis->panels[step], newest);
    progress_show("products", (double)basis->steps, 0);
    Square first, second;
    project_out(basis, size, smaller(basis->steps, 2), &basis->diagonal[step]);
    if (!panel_orthonormalise(newest, size, &first))
        return false;
    project_out(basis, size, basis->steps, NULL);
    if (!panel_orthonormalise(newest, size, &second))
        return false;
    for (size_t i = 0; i < PANEL_WIDTH; i++)
        for (size_t k = 0; k < PANEL_WIDTH; k++)
            basis->below[step].rows[i] += second.rows[i][k] * first.rows[k];
    return true;
}

static Square *lengthened(Square *squares, size_t count, size_t new_count) {
    Square *longer = allocate_aligned(new_count, sizeof *longer);
    if (count)
        memcpy(longer, squares, count * sizeof *squares);
    free(squares);
    return longer;
}

bool krylov_grow(LanczosBasis *basis, const PanelOperator *matrix, size_t steps) {
    if (steps <= basis->steps)
        return true;
    if (!basis->panels && !begin(basis, matrix))
        return false;
    basis->panels = reallocate(basis->panels, steps + 1, sizeof(PanelRow *));
    basis->diagonal = lengthened(basis->diagonal, basis->steps, steps);
    basis->below = lengthened(basis->below, basis->steps, steps);
    while (basis->steps < steps)
        if (!extend(basis, matrix))
            return false;
    return true;
}

void krylov_free(LanczosBasis *basis) {
    for (size_t i = 0; basis->panels && i <= basis->steps; i++)
        free(basis->panels[i]);
    free(basis->panels);
    free(basis->diagonal);
    free(basis->below);
    *basis = (LanczosBasis){0};
}

// The banded matrix is solved to the precision of its floats.
static const double BAND_TOLERANCE = 1e-5;

static bool is_too_small(size_t size, const RoughPlan *plan) {
    return size < (plan->most_panels + 1) * PANEL_WIDTH;
}

uint64_t rough_eigen_bytes(size_t size, const RoughPlan *plan) {
    return is_too_small(size, plan)
               ? 0
               : size * ((plan->most_panels + 2) * sizeof(PanelRow) + plan->count * sizeof(double));
}

// Only the lower triangle of a diagonal square is read, so that the matrix is exactly symmetric.
static void multiply_banded(void *context, const double *v, double *product) {
    const LanczosBasis *basis = context;
    size_t size = basis->steps * PANEL_WIDTH;
    vector_fill(product, 0, size);
    for (size_t row = 0; row < size; row++) {
        size_t step = row / PANEL_WIDTH, i = row % PANEL_WIDTH;
        double sum = basis->diagonal[step].rows[i][i] * v[row];
        for (size_t column = row - smaller(row, PANEL_WIDTH); column < row; column++) {
            size_t j = column % PANEL_WIDTH;
            double entry = (j < i ? &basis->diagonal[step] : &basis->below[step - 1])->rows[i][j];
            sum += entry * v[column];
            product[column] += entry * v[row];
        }
        product[row] += sum;
    }
}

// A pair's residual is the part of its product that lies along the newest panel.
static double worst_residual(const LanczosBasis *basis, const Eigenpairs *small) {
    double worst = 0;
    for (size_t k = 0; k < small->vectors.rows; k++) {
        const double *last = matrix_row(&small->vectors, k + 1) - PANEL_WIDTH;
        double along[PANEL_WIDTH] = {0};
        for (size_t i = 0; i < PANEL_WIDTH; i++)
            for (size_t j = 0; j < PANEL_WIDTH; j++)
                along[i] += basis->below[basis->steps - 1].rows[i][j] * last[j];
        worst = fmax(worst, sqrt(vector_dot(along, along, PANEL_WIDTH)) / fabs(small->values[k]));
    }
    return worst;
}

// A panel sees at most sixteen vectors of one eigenvalue, so if it has sixteen there may be more.
static bool are_resolved(const double *values, const RoughPlan *plan, double rounding) {
    size_t count = plan->count;
    for (size_t k = PANEL_WIDTH; k < count; k++)
        if (values[k - 1] >= (1 - plan->resolution) * values[k - PANEL_WIDTH])
            return false;
    return values[count - 1] > fmax(plan->resolution * values[0], rounding);
}

// The vectors of the large matrix that those of the banded one stand for.
static Matrix expand(const LanczosBasis *basis, size_t size, const Matrix *small) {
    Square *factors = allocate_aligned(basis->steps, sizeof *factors);
    Matrix vectors = matrix_new(small->rows, size);
    for (size_t first = 0; first < small->rows; first += PANEL_WIDTH) {
        size_t count = smaller(PANEL_WIDTH, small->rows - first);
        for (size_t j = 0; j < small->columns; j++)
            for (size_t k = 0; k < count; k++)
                factors[j / PANEL_WIDTH].rows[j % PANEL_WIDTH][k] =
                    (float)-matrix_row(small, first + k)[j];
        PanelRow *sums = panel_new(size);
        panels_subtract(basis->panels, basis->steps, size, factors, sums);
        for (size_t row = 0; row < size; row++)
            for (size_t k = 0; k < count; k++)
                matrix_row(&vectors, first + k)[row] = sums[row][k];
        free(sums);
    }
    free(factors);
    fix_signs(&vectors);
    return vectors;
}

// Sets `used` to the first steps of the basis, as many as it took.
static bool converge(const PanelOperator *matrix, LanczosBasis *basis, const RoughPlan *plan,
                     LanczosBasis *used, Eigenpairs *small) {
    size_t most = plan->most_panels;
    for (size_t steps = plan->least_panels, next;
         steps <= most && krylov_grow(basis, matrix, steps); steps = next) {
        next = steps + 1 + steps / 8;
        *used = *basis;
        used->steps = steps;
        *small = leading_eigenpairs(&(Operator){steps * PANEL_WIDTH, multiply_banded, used, NULL},
                                    plan->count, BAND_TOLERANCE);
        if (worst_residual(used, small) <= (next > most ? plan->last_tolerance : plan->tolerance))
            return true;
        eigenpairs_free(small);
    }
    return false;
}

bool rough_eigenpairs(const PanelOperator *matrix, LanczosBasis *basis, const RoughPlan *plan,
                      Eigenpairs *pairs) {
    LanczosBasis used;
    Eigenpairs small = {0};
    if (is_too_small(matrix->size, plan) || !converge(matrix, basis, plan, &used, &small) ||
        !are_resolved(small.values, plan, matrix->rounding)) {
        eigenpairs_free(&small);
        krylov_free(basis);
        return false;
    }
    *pairs = (Eigenpairs){small.values, expand(&used, matrix->size, &small.vectors), used.steps};
    matrix_free(&small.vectors);
    return true;
}
