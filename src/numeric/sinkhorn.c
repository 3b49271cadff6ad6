#include "numeric/sinkhorn.h"

#include <math.h>

#include "base/memory.h"
#include "numeric/vector.h"

enum { MOST_ROUNDS = 100000 };
static const double TOLERANCE = 1e-10;

Matrix sinkhorn(const Matrix *costs, const double *from, const double *to, double epsilon) {
    size_t size = costs->rows * costs->columns;
    Matrix plan = matrix_copy(costs);
    double greatest = costs->values[vector_argmax(costs->values, size)], error = 1;
    for (size_t i = 0; i < size; i++)
        plan.values[i] = exp((greatest - costs->values[i]) / epsilon);
    for (size_t round = 0; round < MOST_ROUNDS && error > TOLERANCE; round++) {
        for (size_t i = 0; i < plan.rows; i++) {
            vector_normalise(matrix_row(&plan, i), plan.columns);
            vector_scale(matrix_row(&plan, i), from[i], plan.columns);
        }
        double *excess = matrix_column_sums(&plan);
        error = 0;
        for (size_t j = 0; j < plan.columns; j++) {
            error += fabs(excess[j] - to[j]);
            excess[j] = to[j] > 0 && excess[j] > 0 ? excess[j] / to[j] : HUGE_VAL;
        }
        matrix_divide_columns(&plan, excess);
        free(excess);
    }
    return plan;
}
