#include "import/entries.h"
#include "import/symmetry.h"

// Column by column; of a symmetric matrix, only from the diagonal down.
static void read_array(Lines *lines, Grid *grid, bool symmetric) {
    uint32_t down = 0, across = 0;
    uint64_t values = 0;
    Spelling spelling = {0};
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

void read_matrix_market(Lines *lines, Grid *grid) {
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
