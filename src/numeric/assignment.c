#include "numeric/assignment.h"

#include <math.h>
#include <stdbool.h>

#include "base/memory.h"
#include "numeric/matrix.h"

#define NONE UINT32_MAX

typedef struct {
    double price;      // the dual variable
    double distance;   // from the row being placed
    uint32_t owner;    // its row, or NONE
    uint32_t previous; // the column before it on the shortest path, or NONE
    bool reached;
} Column;

// Dijkstra's search from `row`, through owned columns and on from their owners, to a free column.
static uint32_t find_free_column(const Matrix *costs, Column *columns, uint32_t row) {
    for (size_t c = 0; c < costs->columns; c++)
        columns[c] = (Column){columns[c].price, HUGE_VAL, columns[c].owner, NONE, false};
    double base = 0; // the distance to `row`, less its own dual variable
    for (uint32_t through = NONE;;) {
        uint32_t nearest = NONE;
        for (uint32_t c = 0; c < costs->columns; c++) {
            if (columns[c].reached)
                continue;
            double distance = base + matrix_row(costs, row)[c] - columns[c].price;
            if (distance < columns[c].distance) {
                columns[c].distance = distance;
                columns[c].previous = through;
            }
            if (nearest == NONE || columns[c].distance < columns[nearest].distance)
                nearest = c;
        }
        if (columns[nearest].owner == NONE)
            return nearest;
        columns[nearest].reached = true;
        through = nearest;
        row = columns[nearest].owner;
        base =
            columns[nearest].distance - (matrix_row(costs, row)[nearest] - columns[nearest].price);
    }
}

double assign_rows(const Matrix *costs, uint32_t *columns) {
    Column *state = allocate(costs->columns, sizeof *state);
    for (size_t c = 0; c < costs->columns; c++)
        state[c].owner = NONE;
    for (uint32_t row = 0; row < costs->rows; row++) {
        uint32_t end = find_free_column(costs, state, row);
        for (size_t c = 0; c < costs->columns; c++)
            if (state[c].reached)
                state[c].price += state[c].distance - state[end].distance;
        for (; state[end].previous != NONE; end = state[end].previous)
            state[end].owner = state[state[end].previous].owner;
        state[end].owner = row;
    }
    double total = 0;
    for (uint32_t c = 0; c < costs->columns; c++) {
        if (state[c].owner == NONE)
            continue;
        columns[state[c].owner] = c;
        total += matrix_row(costs, state[c].owner)[c];
    }
    free(state);
    return total;
}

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
