#include "import/symmetry.h"

#include "base/error.h"
#include "stream/cell_order.h"

// Moves a cell to the lower triangle. Column j becomes 2j, or 2j + 1 if the cell was above it.
static void fold_block(CellWalk *block, void *context) {
    (void)context;
    for (size_t i = 0; i < block->count; i++) {
        uint32_t row = block->rows[i], column = block->columns[i];
        block->rows[i] = row < column ? column : row;
        block->columns[i] = row < column ? 2 * row + 1 : 2 * column;
    }
}

typedef struct {
    uint32_t place; // a folded column
    double value;
} Listing;

static int by_place(const void *a, const void *b) {
    uint32_t first = ((const Listing *)a)->place, second = ((const Listing *)b)->place;
    return (first > second) - (first < second);
}

// Adds each place of a folded row to the grid once. Returns how many were listed on both sides.
static size_t add_once(Grid *grid, uint32_t row, Listing *listings, size_t count) {
    size_t twice = 0;
    qsort(listings, count, sizeof *listings, by_place);
    for (size_t i = 0; i < count;) {
        uint32_t column = listings[i].place / 2;
        double sums[2] = {0, 0};
        for (; i < count && listings[i].place / 2 == column; i++)
            sums[listings[i].place % 2] += listings[i].value;
        if (sums[0] > 0 && sums[1] > 0 && sums[0] != sums[1])
            fail("%s says 'symmetric', but lists row %u, column %u and its mirror image with "
                 "different values; if both are meant, make its first line say 'general'",
                 grid->path, row + 1, column + 1);
        twice += sums[0] == sums[1];
        grid_add(grid, row, column, sums[0] > 0 ? sums[0] : sums[1]);
    }
    return twice;
}

static CellStore take_cells(Grid *grid) {
    CellStore cells = grid->cells;
    grid->cells = (CellStore){.room = cells.room};
    return cells;
}

// Where a place is listed on both sides of the diagonal, the upper listing is dropped.
static void drop_second_triangle(Grid *grid, size_t rows) {
    CellStore folded = take_cells(grid);
    cells_change(&folded, fold_block, NULL);
    CellOrder *order = cell_order_open(&folded, rows);
    Listing *listings = NULL;
    size_t capacity = 0, twice = 0;
    for (uint32_t row = 0; row < rows; row++) {
        size_t count = 0;
        for (RowPiece piece; (piece = cell_order_next(order, row)).count;) {
            RESERVE(listings, capacity, count + piece.count);
            for (size_t i = 0; i < piece.count; i++)
                listings[count++] = (Listing){piece.columns[i], piece.values[i]};
        }
        twice += count ? add_once(grid, row, listings, count) : 0;
    }
    if (twice)
        warning("%s says 'symmetric', but lists %zu cell%s in both triangles; each is taken once",
                grid->path, twice, plural(twice));
    free(listings);
    cell_order_close(order);
    cells_free(&folded);
}

void mirror_cells(Grid *grid) {
    bool below = false, above = false;
    for (CellWalk walk = {.store = &grid->cells}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            below |= walk.rows[i] > walk.columns[i];
            above |= walk.rows[i] < walk.columns[i];
        }
    if (below && above) {
        require_credible_documents(grid);
        drop_second_triangle(grid, grid->rows.count);
    }
    CellStore half = take_cells(grid);
    for (CellWalk walk = {.store = &half}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            grid_add(grid, walk.rows[i], walk.columns[i], walk.values[i]);
            if (walk.rows[i] != walk.columns[i])
                grid_add(grid, walk.columns[i], walk.rows[i], walk.values[i]);
        }
    cells_free(&half);
}
