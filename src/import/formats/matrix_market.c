// Matrix Market: a banner, a line of sizes, and then a sparse matrix's entries or a dense one's
// values.
#include "base/error.h"
#include "base/number.h"
#include "import/formats/entries.h"
#include "import/formats/source.h"
#include "import/grid/grid.h"
#include "model/sparse_matrix.h"

// A symmetric matrix, of which a file lists half.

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

static SparseMatrix take_cells(Grid *grid) {
    SparseMatrix cells = grid->cells;
    grid->cells = (SparseMatrix){.spool.budget = cells.spool.budget};
    return cells;
}

// Where a place is listed on both sides of the diagonal, the upper listing is dropped.
static void drop_second_triangle(Grid *grid, size_t rows) {
    SparseMatrix folded = take_cells(grid);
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

// Adds the mirror image of each cell. A file that lists both triangles all the same is taken as it
// stands if they agree, and refused if they do not.
static void mirror_cells(Grid *grid) {
    bool below = false, above = false;
    for (CellWalk walk = {.matrix = &grid->cells}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            below |= walk.rows[i] > walk.columns[i];
            above |= walk.rows[i] < walk.columns[i];
        }
    if (below && above) {
        require_credible_documents(grid);
        drop_second_triangle(grid, grid->rows.count);
    }
    SparseMatrix half = take_cells(grid);
    for (CellWalk walk = {.matrix = &half}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            grid_add(grid, walk.rows[i], walk.columns[i], walk.values[i]);
            if (walk.rows[i] != walk.columns[i])
                grid_add(grid, walk.columns[i], walk.rows[i], walk.values[i]);
        }
    cells_free(&half);
}

// Column by column; of a symmetric matrix, only from the diagonal down.
static void read_array(Lines *lines, Grid *grid, bool symmetric) {
    uint32_t down = 0, across = 0;
    uint64_t values = 0;
    DecimalPattern spelling = {0};
    for (char *at; (at = next_entry_line(lines, '%'));)
        for (Field field; (field = next_field(&at)).length;) {
            if (across == grid->columns.count || !grid->rows.count)
                lines_fail(lines, "there are more values than the header promises");
            grid_add(grid, down, across, parse_value(lines, grid, field, &spelling));
            values++;
            if (ends_abruptly(lines, at))
                check_ending(lines, &spelling, values, true);
            if (++down < grid->rows.count)
                continue;
            across++;
            down = symmetric ? across : 0;
        }
    if (across < grid->columns.count)
        lines_fail(
            lines,
            "the file ends in column %u of the %zu that its header promises; is it cut short?",
            across + 1, grid->columns.count);
}

bool is_matrix_market(Source *source) {
    Lines *sample = sample_lines(source);
    const char *line = next_entry_line(sample, '\0');
    bool has_banner =
        line && strncasecmp(line + strspn(line, "%"), "MatrixMarket", strlen("MatrixMarket")) == 0;
    lines_close(sample);
    return has_banner;
}

void read_matrix_market(Source *source, Grid *grid) {
    Lines *lines = take_lines(source);
    char *at = next_entry_line(lines, '\0');
    if (!at || !field_is(next_field(&at), "%%MatrixMarket|%MatrixMarket") ||
        !field_is(next_field(&at), "matrix"))
        lines_fail(lines, "a Matrix Market file begins with '%%%%MatrixMarket matrix'");
    Field storage = next_field(&at), values = next_field(&at), symmetry = next_field(&at);
    bool is_array = field_is(storage, "array"), symmetric = field_is(symmetry, "symmetric");
    EntryLayout layout = {0, !field_is(values, "pattern")};
    if (!field_is(storage, "array|coordinate") ||
        !field_is(values, is_array ? "integer|unsigned-integer|real|double"
                                   : "integer|unsigned-integer|real|double|pattern") ||
        !field_is(symmetry, "general|symmetric"))
        lines_fail(lines,
                   "'%.80s' cannot hold counts: they are coordinate or array; integer, real or "
                   "pattern; and general or symmetric",
                   storage.text);
    if (!(at = next_entry_line(lines, '%')))
        lines_fail(lines, "the line of sizes is missing; is the file cut short?");
    grid->rows.count = parse_size(lines, next_field(&at), "the number of rows", MOST_NAMES);
    grid->columns.count = parse_size(lines, next_field(&at), "the number of columns", MOST_NAMES);
    if (!is_array)
        layout.count = parse_size(lines, next_field(&at), "the number of entries", MOST_COUNT);
    require_line_end(lines, at);
    if (symmetric && grid->rows.count != grid->columns.count)
        lines_fail(lines, "a symmetric matrix must be square");
    if (is_array)
        read_array(lines, grid, symmetric);
    else
        read_entries(lines, grid, layout);
    if (symmetric)
        mirror_cells(grid);
    lines_close(lines);
}
