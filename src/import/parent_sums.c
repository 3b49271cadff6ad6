#include "import/parent_sums.h"

#include <math.h>

#include "stream/cell_order.h"

// The cells that matter, with a row for each cross line. Parent p has its own cells in column 2p,
// and its children's in column 2p + 1.
static CellStore family_cells(const Side *side, const uint32_t *parents, const bool *is_parent) {
    CellStore family = {.room = side->grid->cells.room};
    for (CellWalk walk = {.store = &side->grid->cells}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            uint32_t line = (side->is_rows ? walk.rows : walk.columns)[i],
                     across = (side->is_rows ? walk.columns : walk.rows)[i];
            if (side->cross->verdicts[across] != TRUSTED)
                continue;
            if (is_parent[line])
                cells_add(&family, across, 2 * line, walk.values[i]);
            if (parents[line] != NO_NAME)
                cells_add(&family, across, 2 * parents[line] + 1, walk.values[i]);
        }
    return family;
}

static void compare_cell(Agreement *agreement, double own, double children) {
    bool is_equal = fabs(own - children) <= 2e-3 * own + 2e-5;
    agreement->cells++;
    agreement->equal += is_equal;
    agreement->bounding += is_equal || own > children;
    agreement->bits += is_equal ? coincidence_bits(own < 1 ? 25 : fmin(own, 1e4)) : 0;
}

Agreement compare_with_children(const Side *side, const uint32_t *parents, const bool *is_parent) {
    CellStore family = family_cells(side, parents, is_parent);
    CellOrder *order = cell_order_open(&family, side->cross->count);
    double(*sums)[2] = allocate(side->count, sizeof *sums);
    uint32_t *met = allocate(side->count, sizeof *met);
    Agreement agreement = {0};
    for (uint32_t across = 0; across < side->cross->count; across++) {
        size_t count = 0;
        for (RowPiece piece; (piece = cell_order_next(order, across)).count;)
            for (size_t i = 0; i < piece.count; i++) {
                uint32_t parent = piece.columns[i] / 2;
                if (sums[parent][0] + sums[parent][1] == 0)
                    met[count++] = parent;
                sums[parent][piece.columns[i] % 2] += piece.values[i];
            }
        for (size_t i = 0; i < count; i++) {
            compare_cell(&agreement, sums[met[i]][0], sums[met[i]][1]);
            sums[met[i]][0] = sums[met[i]][1] = 0;
        }
    }
    free(sums);
    free(met);
    cell_order_close(order);
    cells_free(&family);
    return agreement;
}
