#include "numeric/simplex.h"

#include <math.h>

#include "base/cpu.h"
#include "base/memory.h"
#include "numeric/matrix.h"

// Relative: the gap between the bounds on the distance, and the least pivot that is not rounding.
static const double TOLERANCE = 1e-11, LEAST_PIVOT = 1e-13;

Corral corral_new(size_t dimension) {
    size_t most = dimension + 1;
    return (Corral){0,
                    allocate(most, sizeof(uint32_t)),
                    allocate(most, sizeof(double)),
                    allocate(dimension, sizeof(double)),
                    matrix_new(most, dimension),
                    matrix_new(most, most),
                    allocate(most, sizeof(double))};
}

void corral_free(Corral *corral) {
    free(corral->members);
    free(corral->weights);
    free(corral->offset);
    free(corral->affine);
    matrix_free(&corral->shifted);
    matrix_free(&corral->factor);
}

typedef struct {
    const Matrix *points;
    const double *target;
    double lift; // the square of a constant coordinate, which turns affine into linear independence
} Problem;

// Puts a point at the end of the corral. False if it depends on those before it.
static bool admit(Corral *corral, const Problem *problem, uint32_t member, double weight) {
    size_t at = corral->size, dimension = problem->points->columns;
    if (at > dimension)
        return false;
    double *shifted = matrix_row(&corral->shifted, at), *row = matrix_row(&corral->factor, at);
    for (size_t c = 0; c < dimension; c++)
        shifted[c] = matrix_row(problem->points, member)[c] - problem->target[c];
    for (size_t i = 0; i < at; i++) {
        const double *earlier = matrix_row(&corral->factor, i);
        row[i] = (problem->lift + vector_dot(shifted, matrix_row(&corral->shifted, i), dimension) -
                  vector_dot(row, earlier, i)) /
                 earlier[i];
    }
    double own = problem->lift + vector_dot(shifted, shifted, dimension),
           pivot = own - vector_dot(row, row, at);
    if (!(pivot > LEAST_PIVOT * own))
        return false;
    row[at] = sqrt(pivot);
    corral->members[at] = member;
    corral->weights[corral->size++] = weight;
    return true;
}

// Factors the members from `first` on again, leaving out those that have no weight.
static void readmit(Corral *corral, const Problem *problem, size_t first) {
    size_t size = corral->size;
    corral->size = first;
    for (size_t i = first; i < size; i++)
        if (corral->weights[i] > 0)
            admit(corral, problem, corral->members[i], corral->weights[i]);
    vector_normalise(corral->weights, corral->size);
}

// Finds the weights of the point nearest to the target on the flat through the corral. They sum to
// 1, but may be negative.
static void solve_affine(Corral *corral) {
    double *u = corral->affine;
    for (size_t i = 0; i < corral->size; i++)
        u[i] = (1 - vector_dot(matrix_row(&corral->factor, i), u, i)) /
               matrix_row(&corral->factor, i)[i];
    for (size_t i = corral->size; i-- > 0;) {
        u[i] /= matrix_row(&corral->factor, i)[i];
        vector_add_scaled(u, -u[i], matrix_row(&corral->factor, i), i);
    }
    vector_normalise(u, corral->size);
}

// Moves the weights towards those of solve_affine, dropping each member whose weight runs out on
// the way, until they arrive. Returns the squared distance to the target.
static double project_on_corral(Corral *corral, const Problem *problem) {
    for (size_t leaving = 0; leaving < SIZE_MAX;) {
        solve_affine(corral);
        double step = 1, *w = corral->weights;
        const double *u = corral->affine;
        leaving = SIZE_MAX;
        for (size_t i = 0; i < corral->size; i++)
            if (u[i] <= 0 && w[i] <= step * (w[i] - u[i])) {
                step = w[i] > 0 ? w[i] / (w[i] - u[i]) : 0;
                leaving = i;
            }
        for (size_t i = 0; i < corral->size; i++)
            w[i] = i == leaving ? 0 : w[i] + step * (u[i] - w[i]);
        if (leaving < SIZE_MAX)
            readmit(corral, problem, leaving);
    }
    size_t dimension = problem->points->columns;
    vector_fill(corral->offset, 0, dimension);
    for (size_t i = 0; i < corral->size; i++)
        vector_add_scaled(corral->offset, corral->weights[i], matrix_row(&corral->shifted, i),
                          dimension);
    return vector_dot(corral->offset, corral->offset, dimension);
}

VECTORISED static uint32_t lowest_along(const Matrix *points, const double *direction,
                                        double *height) {
    uint32_t lowest = 0;
    double least = HUGE_VAL;
    for (uint32_t i = 0; i < points->rows; i++) {
        double along = vector_dot(matrix_row(points, i), direction, points->columns);
        if (along >= least)
            continue;
        least = along;
        lowest = i;
    }
    *height = least;
    return lowest;
}

static void start_at_nearest(const Matrix *points, const double *target, Corral *corral) {
    double least = HUGE_VAL;
    for (uint32_t i = 0; i < points->rows; i++) {
        double distance = squared_distance(matrix_row(points, i), target, points->columns);
        if (i && distance >= least)
            continue;
        least = distance;
        corral->members[0] = i;
    }
    corral->weights[0] = 1;
    corral->size = 1;
}

double project_on_hull(const Matrix *points, const double *target, double enough, Corral *corral) {
    size_t dimension = points->columns;
    if (!corral->size)
        start_at_nearest(points, target, corral);
    double reach = squared_distance(matrix_row(points, corral->members[0]), target, dimension);
    Problem problem = {points, target, reach > 0 ? reach : 1};
    readmit(corral, &problem, 0);
    double distance = project_on_corral(corral, &problem);
    for (double before = HUGE_VAL; distance < before && distance > enough;) {
        double height;
        uint32_t entering = lowest_along(points, corral->offset, &height);
        double gap = distance - (height - vector_dot(target, corral->offset, dimension));
        if (gap <= TOLERANCE * sqrt(distance * problem.lift) ||
            !admit(corral, &problem, entering, 0))
            break;
        before = distance;
        distance = project_on_corral(corral, &problem);
    }
    return distance;
}

void project_on_simplex(double *x, size_t size) {
    double level = (vector_sum(x, size) - 1) / (double)size;
    for (double above = (double)size, before = HUGE_VAL; above < before;) {
        double sum = 0;
        before = above;
        above = 0;
#pragma omp simd reduction(+ : sum, above)
        for (size_t i = 0; i < size; i++) {
            sum += x[i] > level ? x[i] : 0;
            above += x[i] > level ? 1 : 0;
        }
        if (above > 0)
            level = (sum - 1) / above;
    }
    for (size_t i = 0; i < size; i++)
        x[i] = x[i] > level ? x[i] - level : 0;
}

// Against a point's own squared length: what is left below this is rounding in its twelve digits.
static const double NEGLIGIBLE = 1e-20;

static Matrix with_leading_ones(const Matrix *points) {
    Matrix lifted = matrix_new(points->rows, points->columns + 1);
    for (size_t i = 0; i < points->rows; i++) {
        matrix_row(&lifted, i)[0] = 1;
        vector_copy(matrix_row(&lifted, i) + 1, matrix_row(points, i), points->columns);
    }
    return lifted;
}

VECTORISED size_t successive_projection(const Matrix *points, uint32_t *chosen) {
    Matrix residuals = with_leading_ones(points);
    size_t K = residuals.columns, found = 0;
    double *direction = allocate(K, sizeof *direction),
           *floors = allocate(points->rows, sizeof *floors);
    for (; found < K; found++) {
        double longest = 0;
        for (size_t i = 0; i < residuals.rows; i++) {
            double *row = matrix_row(&residuals, i);
            vector_add_scaled(row, -vector_dot(row, direction, K), direction, K);
            double squared = vector_dot(row, row, K);
            if (!found)
                floors[i] = NEGLIGIBLE * squared;
            if (squared <= longest || squared <= floors[i])
                continue;
            longest = squared;
            chosen[found] = (uint32_t)i;
        }
        if (longest == 0)
            break;
        vector_copy(direction, matrix_row(&residuals, chosen[found]), K);
        vector_scale(direction, 1 / sqrt(longest), K);
    }
    matrix_free(&residuals);
    free(direction);
    free(floors);
    return found;
}

VECTORISED bool barycentric_weights(const Matrix *vertices, const Matrix *points, Matrix *weights) {
    size_t K = vertices->rows;
    Matrix lifted = with_leading_ones(vertices), inverse;
    // Rows are brought to one length, so that one far vertex does not make the rest look flat.
    double *lengths = allocate(K, sizeof *lengths);
    for (size_t k = 0; k < K; k++) {
        lengths[k] = sqrt(vector_dot(matrix_row(&lifted, k), matrix_row(&lifted, k), K));
        vector_scale(matrix_row(&lifted, k), 1 / lengths[k], K);
    }
    bool independent = invert(&lifted, &inverse);
    if (independent) {
        matrix_divide_columns(&inverse, lengths);
        *weights = matrix_new(points->rows, K);
        for (size_t i = 0; i < points->rows; i++) {
            vector_copy(matrix_row(weights, i), inverse.values, K);
            for (size_t c = 1; c < K; c++)
                vector_add_scaled(matrix_row(weights, i), matrix_row(points, i)[c - 1],
                                  matrix_row(&inverse, c), K);
        }
        matrix_free(&inverse);
    }
    matrix_free(&lifted);
    free(lengths);
    return independent;
}

bool spans_a_simplex(const Matrix *vertices) {
    Matrix none = {0, vertices->columns, NULL}, weights = {0};
    bool spans = barycentric_weights(vertices, &none, &weights);
    matrix_free(&weights);
    return spans;
}
