#include "stream/cell_order.h"

#include "base/memory.h"

// A range is a run of rows whose cells fit in memory together. One walk of the store deals the
// cells of many ranges into a pile each, and a counting sort then orders one pile at a time.
enum { MOST_PILES = 64, LEAST_RANGE_CELLS = 4 * BLOCK_CELLS };

// A range of this many cells stays in the cache while it is sorted.
enum { CACHED_CELLS = 1 << 19 };

struct CellOrder {
    CellStore *store;
    bool is_in_order;
    CellWalk walk; // for a store that is in order
    size_t next_cell;

    size_t rows, range_cells;
    size_t *starts; // how many cells lie before each row, and before the end
    CellStore piles[MOST_PILES];
    size_t pile_ends[MOST_PILES], pile_count, next_pile;

    size_t first, end; // the rows that are sorted
    size_t next_row;
    uint32_t *columns;
    double *values;
};

CellOrder *cell_order_open(CellStore *store, size_t rows) {
    CellOrder *order = allocate(1, sizeof *order);
    order->store = order->walk.store = store;
    order->is_in_order = cells_are_in_row_order(store);
    if (order->is_in_order)
        return order;
    order->rows = rows;
    size_t affordable =
        larger(store->room / (sizeof(uint32_t) + sizeof(double)), LEAST_RANGE_CELLS);
    order->range_cells = smaller(affordable, larger(CACHED_CELLS, store->count / (MOST_PILES / 2)));
    for (size_t p = 0; p < MOST_PILES; p++)
        order->piles[p].room = store->room / MOST_PILES;
    order->starts = allocate(rows + 1, sizeof *order->starts);
    for (CellWalk walk = {.store = store}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++)
            order->starts[walk.rows[i] + 1]++;
    for (size_t row = 0; row < rows; row++)
        order->starts[row + 1] += order->starts[row];
    return order;
}

void cell_order_close(CellOrder *order) {
    for (size_t p = 0; p < order->pile_count; p++)
        cells_free(&order->piles[p]);
    free(order->starts);
    free(order->columns);
    free(order->values);
    free(order);
}

static void deal_piles(CellOrder *order) {
    size_t first = order->end, end = first;
    uint8_t *pile_of = allocate(order->rows - first, sizeof *pile_of);
    order->next_pile = order->pile_count = 0;
    while (end < order->rows && order->pile_count < MOST_PILES) {
        size_t limit = order->starts[end] + order->range_cells;
        do
            pile_of[end++ - first] = (uint8_t)order->pile_count;
        while (end < order->rows && order->starts[end + 1] <= limit);
        order->pile_ends[order->pile_count++] = end;
    }
    for (CellWalk walk = {.store = order->store}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++)
            if (walk.rows[i] >= first && walk.rows[i] < end)
                cells_add(&order->piles[pile_of[walk.rows[i] - first]], walk.rows[i],
                          walk.columns[i], walk.values[i]);
    free(pile_of);
}

static void sort_range(CellOrder *order, CellStore *source, size_t end) {
    size_t first = order->first = order->end;
    size_t *next = allocate(end - first, sizeof *next);
    for (size_t row = first; row < end; row++)
        next[row - first] = order->starts[row] - order->starts[first];
    order->end = end;
    order->columns = reallocate(order->columns, source->count, sizeof *order->columns);
    order->values = reallocate(order->values, source->count, sizeof *order->values);
    for (CellWalk walk = {.store = source}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            size_t at = next[walk.rows[i] - first]++;
            order->columns[at] = walk.columns[i];
            order->values[at] = walk.values[i];
        }
    free(next);
}

static void sort_next_range(CellOrder *order) {
    if (order->store->count <= order->range_cells) {
        sort_range(order, order->store, order->rows);
        return;
    }
    if (order->next_pile == order->pile_count)
        deal_piles(order);
    size_t pile = order->next_pile++;
    sort_range(order, &order->piles[pile], order->pile_ends[pile]);
    cells_free(&order->piles[pile]);
}

static RowPiece next_as_stored(CellOrder *order, uint32_t row) {
    CellWalk *walk = &order->walk;
    if (order->next_cell == walk->count) {
        if (!cells_next(walk))
            return (RowPiece){0};
        order->next_cell = 0;
    }
    size_t first = order->next_cell, low = first;
    for (size_t high = walk->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (walk->rows[middle] <= row)
            low = middle + 1;
        else
            high = middle;
    }
    order->next_cell = low;
    return (RowPiece){low - first, walk->columns + first, walk->values + first};
}

RowPiece cell_order_next(CellOrder *order, uint32_t row) {
    if (order->is_in_order)
        return next_as_stored(order, row);
    if (row < order->next_row)
        return (RowPiece){0};
    order->next_row = (size_t)row + 1;
    while (row >= order->end)
        sort_next_range(order);
    size_t at = order->starts[row] - order->starts[order->first];
    return (RowPiece){order->starts[row + 1] - order->starts[row], order->columns + at,
                      order->values + at};
}
