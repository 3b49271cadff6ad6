#include "numeric/krylov.h"

#include <string.h>

#include "base/memory.h"
#include "base/progress.h"
#include "numeric/random.h"

static bool begin(Krylov *basis, const PanelOperator *matrix) {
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
static void project_out(Krylov *basis, size_t size, size_t count, Square *diagonal) {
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
static bool extend(Krylov *basis, const PanelOperator *matrix) {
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

bool krylov_grow(Krylov *basis, const PanelOperator *matrix, size_t steps) {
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

void krylov_free(Krylov *basis) {
    for (size_t i = 0; basis->panels && i <= basis->steps; i++)
        free(basis->panels[i]);
    free(basis->panels);
    free(basis->diagonal);
    free(basis->below);
    *basis = (Krylov){0};
}
