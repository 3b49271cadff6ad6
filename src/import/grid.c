#include "import/grid.h"

const char *objection_to(const Grid *grid, double value) {
    if (value < 0)
        return "is negative, which no count can be";
    if (value > (double)MOST_COUNT)
        return "is past the limit of 2^53";
    if (grid->is_table || grid->options->depth || grid->options->round || is_whole(value))
        return NULL;
    return "is not a whole number: proportions and percentages are not counts, and the method "
           "needs each document's size; --depth N scales every document to N, and --round takes "
           "estimated counts";
}

static uint32_t *keep_on_axis(Axis *axis, const bool *kept) {
    uint32_t *numbers = allocate(axis->count, sizeof *numbers);
    Axis left = {0};
    for (size_t i = 0; i < axis->count; i++) {
        numbers[i] = kept[i] ? (uint32_t)left.count++ : NO_NAME;
        if (kept[i] && axis->names.count)
            names_add_from(&left.names, &axis->names, i);
    }
    names_free(&axis->names);
    *axis = left;
    return numbers;
}

void grid_keep(Grid *grid, const bool *rows, const bool *columns) {
    uint32_t *row_numbers = rows ? keep_on_axis(&grid->rows, rows) : NULL,
             *column_numbers = columns ? keep_on_axis(&grid->columns, columns) : NULL;
    size_t kept = 0;
    for (size_t i = 0; i < grid->cell_count; i++) {
        MatrixCell cell = grid->cells[i];
        if (rows)
            cell.document = row_numbers[cell.document];
        if (columns)
            cell.word = column_numbers[cell.word];
        if (cell.document != NO_NAME && cell.word != NO_NAME)
            grid->cells[kept++] = cell;
    }
    grid->cell_count = kept;
    free(row_numbers);
    free(column_numbers);
}
