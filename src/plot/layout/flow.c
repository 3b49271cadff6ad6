#include "plot/layout/flow.h"

#include <math.h>

#include "base/memory.h"
#include "numeric/matrix.h"

// A ribbon no wider than this would not show. So no column has more than 500.
static const double THINNEST = 0.002;

// The mean height of the bars that flow into topic k. The fourth power lets the widest ribbon
// decide, where many thin ones would pull every topic to the middle. With no ribbon, topics stand
// in the order of their numbers.
static double source_height(const FlowColumn *before, const Matrix *weights, size_t k) {
    double sum = 0, total = 0;
    for (size_t j = 0; before && j < before->K; j++) {
        double pull = pow(matrix_row(weights, j)[k], 4);
        sum += pull * (before->tops[j] + before->masses[j] / 2);
        total += pull;
    }
    return total > 0 ? sum / total : (double)(k + 1);
}

// Topics stand in the order of their sources, so that ribbons seldom cross.
static void stack_bars(FlowColumn *column, const FlowColumn *before, const Matrix *weights) {
    double *keys = allocate(column->K, sizeof *keys), y = 0;
    for (size_t k = 0; k < column->K; k++)
        keys[k] = -source_height(before, weights, k);
    column->order = order_by_falling(keys, column->K);
    for (size_t i = 0; i < column->K; i++) {
        uint32_t k = column->order[i];
        column->tops[k] = y;
        y += column->masses[k] + FLOW_GAPS / (double)larger(column->K - 1, 1);
    }
    free(keys);
}

// A ribbon that is too thin to show still takes its room, so that the ribbons span their bars.
static void stack_ribbons(FlowColumn *column, const FlowColumn *before, const Matrix *weights) {
    double *ends = allocate(column->K, sizeof *ends);
    vector_copy(ends, column->tops, column->K);
    for (size_t i = 0, capacity = 0; i < before->K; i++) {
        uint32_t from = before->order[i];
        double start = before->tops[from];
        for (size_t j = 0; j < column->K; j++) {
            uint32_t to = column->order[j];
            double width = matrix_row(weights, from)[to];
            if (width > THINNEST) {
                RESERVE(column->ribbons, capacity, column->ribbon_count + 1);
                column->ribbons[column->ribbon_count++] =
                    (Ribbon){from, to, width, start, ends[to]};
            }
            start += width;
            ends[to] += width;
        }
    }
    free(ends);
}

FlowColumn flow_column_new(const double *masses, size_t K, const FlowColumn *before,
                           const Matrix *weights) {
    FlowColumn column = {K, allocate(K, sizeof(double)), .tops = allocate(K, sizeof(double))};
    vector_copy(column.masses, masses, K);
    stack_bars(&column, before, weights);
    if (before)
        stack_ribbons(&column, before, weights);
    return column;
}

void flow_column_free(FlowColumn *column) {
    free(column->masses);
    free(column->tops);
    free(column->order);
    free(column->ribbons);
}
