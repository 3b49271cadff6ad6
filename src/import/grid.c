#include "import/grid.h"

#include "base/error.h"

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

void require_credible_documents(const Grid *grid) {
    enum { SPARE_DOCUMENTS = 5000000 };
    if (grid->rows.count > grid->rows.names.count + SPARE_DOCUMENTS + 10 * grid->cells.count)
        fail("%s claims %zu documents, but has only %zu cell%s for them; is its header right?",
             grid->path, grid->rows.count, grid->cells.count, plural(grid->cells.count));
}

void axis_forget_file(Axis *axis) {
    free(axis->origins);
    axis->origins = NULL;
    facts_free(&axis->facts);
}

static uint32_t *keep_on_axis(Axis *axis, const bool *kept) {
    uint32_t *numbers = allocate(axis->count, sizeof *numbers);
    Axis left = {.origins = allocate(axis->count, sizeof *left.origins), .facts = axis->facts};
    for (size_t i = 0; i < axis->count; i++) {
        numbers[i] = kept[i] ? (uint32_t)left.count : NO_NAME;
        if (kept[i])
            left.origins[left.count++] = (uint32_t)origin_of(axis, i);
        if (kept[i] && axis->names.count)
            names_add_from(&left.names, &axis->names, i);
    }
    names_free(&axis->names);
    free(axis->origins);
    *axis = left;
    return numbers;
}

static void renumber_block(CellWalk *block, void *context) {
    const uint32_t **numbers = context, *rows = numbers[0], *columns = numbers[1];
    size_t kept = 0;
    for (size_t i = 0; i < block->count; i++) {
        uint32_t row = rows ? rows[block->rows[i]] : block->rows[i],
                 column = columns ? columns[block->columns[i]] : block->columns[i];
        block->rows[kept] = row;
        block->columns[kept] = column;
        block->values[kept] = block->values[i];
        kept += row != NO_NAME && column != NO_NAME;
    }
    block->count = kept;
}

void grid_renumber(Grid *grid, const uint32_t *rows, const uint32_t *columns) {
    cells_change(&grid->cells, renumber_block, (const uint32_t *[]){rows, columns});
}

void grid_keep(Grid *grid, const bool *rows, const bool *columns) {
    uint32_t *row_numbers = rows ? keep_on_axis(&grid->rows, rows) : NULL,
             *column_numbers = columns ? keep_on_axis(&grid->columns, columns) : NULL;
    grid_renumber(grid, row_numbers, column_numbers);
    free(row_numbers);
    free(column_numbers);
}
