#include "model/sparse_matrix.h"

#include <string.h>

#include "base/cpu.h"
#include "base/memory.h"
#include "base/number.h"
#include "numeric/packed_integers.h"

// ---- Packing a block, in which most cells take three to five bytes ----

// The rows, or the columns, of a block.
typedef struct {
    uint32_t least, most;
    uint8_t width;
    bool rises; // or at least never falls
} PlaceSpan;

// Leaves the places counted from the least of them.
VECTORISED static PlaceSpan shift_places(uint32_t *places, size_t count) {
    uint32_t least = places[0], most = places[0], falls = 0;
    for (size_t i = 1; i < count; i++) {
        least = places[i] < least ? places[i] : least;
        most = places[i] > most ? places[i] : most;
        falls |= places[i] < places[i - 1];
    }
    for (size_t i = 0; least && i < count; i++)
        places[i] -= least;
    return (PlaceSpan){least, most, width_for_32(&(uint32_t){most - least}, 1), !falls};
}

// Adding 2^52 leaves a small whole number in the low bits of a double, and needs no test of range
// beforehand. Returns false unless all the values are whole and from 0 to below 2^31.
VECTORISED static bool as_integers(const double *values, size_t count, uint32_t *integers,
                                   uint64_t *sum) {
    uint64_t misfit = 0, total = 0;
    for (size_t i = 0; i < count; i++) {
        double shifted = values[i] + 0x1p52;
        uint64_t bits;
        memcpy(&bits, &shifted, sizeof bits);
        bits ^= 0x4330000000000000;
        misfit |= bits >> 31 | (uint64_t)(shifted - 0x1p52 != values[i]);
        integers[i] = (uint32_t)bits;
        total += bits;
    }
    *sum = total;
    return !misfit;
}

static uint64_t rounded_sum(const double *values, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count && sum <= MOST_COUNT; i++)
        sum += values[i] > (double)MOST_COUNT ? MOST_COUNT + 1
               : values[i] > 0                ? rounded_count(values[i])
                                              : 0;
    return smaller(sum, MOST_COUNT + 1);
}

typedef struct {
    size_t count, size;
    PlaceSpan spans[2];
    uint8_t value_width; // 8 for doubles, and less for whole numbers
    uint64_t tokens;     // the sum of the values, each rounded; any sum past MOST_COUNT is one more
} PackedCells;

// Appends the bytes, and describes them in `packed`. Spoils the block,
// which must not be empty.
static void cell_block_pack(CellBlock *block, PackedCells *packed, Buffer *bytes) {
    size_t count = block->count;
    uint32_t integers[CELLS_A_BLOCK];
    *packed = (PackedCells){.count = count, .value_width = sizeof(double)};
    if (as_integers(block->values, count, integers, &packed->tokens))
        packed->value_width = width_for_32(integers, count);
    else
        packed->tokens = rounded_sum(block->values, count);
    for (int axis = 0; axis < 2; axis++)
        packed->spans[axis] = shift_places(block->places[axis], count);
    packed->size =
        count * ((size_t)packed->value_width + packed->spans[0].width + packed->spans[1].width);
    char *at = buffer_room(bytes, packed->size);
    for (int axis = 0; axis < 2; axis++)
        at = narrow_32(at, packed->spans[axis].width, block->places[axis], count);
    if (packed->value_width == sizeof(double))
        memcpy(at, block->values, count * sizeof(double));
    else
        narrow_32(at, packed->value_width, integers, count);
    bytes->size += packed->size;
}

static VECTORISED void cell_block_unpack(CellBlock *block, const PackedCells *packed,
                                         const char *bytes) {
    size_t count = block->count = packed->count;
    for (int axis = 0; axis < 2; axis++) {
        uint32_t *places = block->places[axis], least = packed->spans[axis].least;
        bytes = widen_32(places, count, bytes, packed->spans[axis].width);
        for (size_t i = 0; least && i < count; i++)
            places[i] += least;
    }
    if (packed->value_width == sizeof(double)) {
        memcpy(block->values, bytes, count * sizeof(double));
        return;
    }
    uint32_t integers[CELLS_A_BLOCK];
    widen_32(integers, count, bytes, packed->value_width);
    for (size_t i = 0; i < count; i++)
        block->values[i] = (int32_t)integers[i];
}

// ---- The matrix ----

typedef struct StoredCells {
    PackedCells packed;

    uint64_t offset;
} StoredCells;

static void end_block(SparseMatrix *matrix) {
    if (!matrix->open_count)
        return;
    RESERVE(matrix->blocks, matrix->block_capacity, matrix->block_count + 1);
    StoredCells *block = &matrix->blocks[matrix->block_count++];
    matrix->open->count = matrix->open_count;
    matrix->open_count = 0;
    cell_block_pack(matrix->open, &block->packed, spool_begin_piece(&matrix->spool));
    block->offset = spool_end_piece(&matrix->spool);
}

void cells_make_room(SparseMatrix *matrix) {
    if (!matrix->open)
        matrix->open = reallocate(NULL, 1, sizeof *matrix->open);
    end_block(matrix);
}

VECTORISED void cells_add_line(SparseMatrix *matrix, bool is_row, uint32_t line,
                               const uint32_t *across, const double *values, size_t count) {
    for (size_t done = 0, step; done < count; done += step) {
        if (matrix->open_count % CELLS_A_BLOCK == 0)
            cells_make_room(matrix);
        size_t at = matrix->open_count;
        step = smaller(count - done, CELLS_A_BLOCK - at);
        uint32_t *lines = matrix->open->places[!is_row] + at;
        for (size_t i = 0; i < step; i++)
            lines[i] = line;
        memcpy(matrix->open->places[is_row] + at, across + done, step * sizeof *across);
        memcpy(matrix->open->values + at, values + done, step * sizeof *values);
        matrix->open_count += step;
    }
    matrix->count += count;
}

bool cells_next(CellWalk *walk) {
    SparseMatrix *matrix = walk->matrix;
    end_block(matrix);
    if (walk->next_block == matrix->block_count)
        return false;
    const StoredCells *block = &matrix->blocks[walk->next_block++];

    cell_block_unpack(
        matrix->open, &block->packed,
        spool_view(&matrix->spool, block->offset, block->packed.size, &matrix->window));
    walk->count = block->packed.count;
    walk->rows = matrix->open->places[matrix->is_transposed];
    walk->columns = matrix->open->places[!matrix->is_transposed];
    walk->values = matrix->open->values;
    return true;
}

void cells_change(SparseMatrix *matrix, CellChange *change, void *context) {
    SparseMatrix changed = {.spool.budget = matrix->spool.budget,
                            .open = matrix->open,
                            .is_transposed = matrix->is_transposed};

    for (CellWalk walk = {.matrix = matrix}; cells_next(&walk);) {
        // Old blocks give up their memory as the new ones take it.
        spool_discard(&matrix->spool, matrix->blocks[walk.next_block - 1].offset);
        change(&walk, context);
        changed.count += changed.open_count = walk.count;
        end_block(&changed);
    }
    matrix->open = NULL;
    cells_free(matrix);
    *matrix = changed;
}

void cells_gather(SparseMatrix *matrix, bool is_row, uint32_t line, double *sums) {
    end_block(matrix);
    for (size_t b = 0; b < matrix->block_count; b++) {
        PlaceSpan span = matrix->blocks[b].packed.spans[is_row == matrix->is_transposed];
        CellWalk walk = {matrix, .next_block = b};
        if (line < span.least || line > span.most || !cells_next(&walk))
            continue;
        const uint32_t *lines = is_row ? walk.rows : walk.columns,
                       *across = is_row ? walk.columns : walk.rows;
        for (size_t i = 0; i < walk.count; i++)
            if (lines[i] == line)
                sums[across[i]] += walk.values[i];
    }
}

void cells_transpose(SparseMatrix *matrix) {
    end_block(matrix);
    matrix->is_transposed = !matrix->is_transposed;
}

static bool cells_are_in_row_order(SparseMatrix *matrix) {
    end_block(matrix);
    for (size_t b = 0, reached = 0; b < matrix->block_count; b++) {
        PlaceSpan rows = matrix->blocks[b].packed.spans[matrix->is_transposed];
        if (!rows.rises || rows.least < reached)
            return false;
        reached = rows.most;
    }
    return true;
}

uint64_t cells_tokens(SparseMatrix *matrix) {
    end_block(matrix);
    uint64_t tokens = 0;
    for (size_t b = 0; b < matrix->block_count && tokens <= MOST_COUNT; b++)
        tokens += matrix->blocks[b].packed.tokens;
    return tokens;
}

void cells_free(SparseMatrix *matrix) {
    buffer_free(&matrix->window.bytes);
    free(matrix->blocks);
    free(matrix->open);
    spool_free(&matrix->spool);
    *matrix = (SparseMatrix){.spool = matrix->spool};
}

// ---- The cells in row order ----

// A range is a run of rows whose cells fit in memory together. One walk of the store deals the
// cells of many ranges into a bucket each, and a counting sort then orders one at a time.
enum { MOST_BUCKETS = 64, LEAST_RANGE_CELLS = 4 * CELLS_A_BLOCK };

// A range of this many cells stays in the cache while it is sorted.
enum { CACHED_CELLS = 1 << 19 };

struct CellOrder {
    SparseMatrix *matrix;
    bool is_in_order;
    CellWalk walk; // for a store that is in order
    size_t next_cell;

    size_t rows, range_cells;
    size_t *starts; // how many cells lie before each row, and before the end
    SparseMatrix buckets[MOST_BUCKETS];
    size_t bucket_ends[MOST_BUCKETS], bucket_count, next_bucket;

    size_t first, end; // the rows that are sorted
    size_t next_row;
    uint32_t *columns;
    double *values;
};

CellOrder *cell_order_open(SparseMatrix *matrix, size_t rows) {
    CellOrder *order = allocate(1, sizeof *order);
    order->matrix = order->walk.matrix = matrix;
    order->is_in_order = cells_are_in_row_order(matrix);
    if (order->is_in_order)
        return order;
    order->rows = rows;
    size_t affordable =
        larger(matrix->spool.budget / (sizeof(uint32_t) + sizeof(double)), LEAST_RANGE_CELLS);
    order->range_cells =
        smaller(affordable, larger(CACHED_CELLS, matrix->count / (MOST_BUCKETS / 2)));
    for (size_t p = 0; p < MOST_BUCKETS; p++)
        order->buckets[p].spool.budget = matrix->spool.budget / MOST_BUCKETS;
    order->starts = allocate(rows + 1, sizeof *order->starts);
    for (CellWalk walk = {.matrix = matrix}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++)
            order->starts[walk.rows[i] + 1]++;
    for (size_t row = 0; row < rows; row++)
        order->starts[row + 1] += order->starts[row];
    return order;
}

void cell_order_close(CellOrder *order) {
    for (size_t p = 0; p < order->bucket_count; p++)
        cells_free(&order->buckets[p]);
    free(order->starts);
    free(order->columns);
    free(order->values);
    free(order);
}

static void fill_buckets(CellOrder *order) {
    size_t first = order->end, end = first;
    uint8_t *bucket_of = allocate(order->rows - first, sizeof *bucket_of);
    order->next_bucket = order->bucket_count = 0;
    while (end < order->rows && order->bucket_count < MOST_BUCKETS) {
        size_t limit = order->starts[end] + order->range_cells;
        do
            bucket_of[end++ - first] = (uint8_t)order->bucket_count;
        while (end < order->rows && order->starts[end + 1] <= limit);
        order->bucket_ends[order->bucket_count++] = end;
    }
    for (CellWalk walk = {.matrix = order->matrix}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++)
            if (walk.rows[i] >= first && walk.rows[i] < end)
                cells_add(&order->buckets[bucket_of[walk.rows[i] - first]], walk.rows[i],
                          walk.columns[i], walk.values[i]);
    free(bucket_of);
}

static void sort_range(CellOrder *order, SparseMatrix *source, size_t end) {
    size_t first = order->first = order->end;
    size_t *next = allocate(end - first, sizeof *next);
    for (size_t row = first; row < end; row++)
        next[row - first] = order->starts[row] - order->starts[first];
    order->end = end;
    order->columns = reallocate(order->columns, source->count, sizeof *order->columns);
    order->values = reallocate(order->values, source->count, sizeof *order->values);
    for (CellWalk walk = {.matrix = source}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            size_t at = next[walk.rows[i] - first]++;
            order->columns[at] = walk.columns[i];
            order->values[at] = walk.values[i];
        }
    free(next);
}

static void sort_next_range(CellOrder *order) {
    if (order->matrix->count <= order->range_cells) {
        sort_range(order, order->matrix, order->rows);
        return;
    }
    if (order->next_bucket == order->bucket_count)
        fill_buckets(order);
    size_t bucket = order->next_bucket++;
    sort_range(order, &order->buckets[bucket], order->bucket_ends[bucket]);
    cells_free(&order->buckets[bucket]);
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
