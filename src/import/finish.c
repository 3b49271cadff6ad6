#include "import/finish.h"

#include "base/error.h"
#include "import/check.h"
#include "import/name_list.h"
#include "import/stop_words.h"

// How far a size that a header claims may exceed what the cells bear out.
enum { SPARE_DOCUMENTS = 5000000, SPARE_WORDS = 100000 };

static void transpose(Grid *grid) {
    Axis rows = grid->rows;
    grid->rows = grid->columns;
    grid->columns = rows;
    for (MatrixCell *cell = grid->cells; cell < grid->cells + grid->cell_count; cell++)
        *cell = (MatrixCell){cell->word, cell->document, .value = cell->value};
}

static uint32_t add_number(Names *names, uint64_t number) {
    char text[NUMBER_ROOM];
    return names_add(names, text, format_count(text, number));
}

// A hashed vocabulary may be vast and nearly empty; then only the words that occur are named.
static void name_words_by_index(Grid *grid) {
    Axis *words = &grid->columns;
    if (words->count <= grid->cell_count + SPARE_WORDS)
        for (size_t j = 0; j < words->count; j++)
            add_number(&words->names, j + grid->first_index);
    else
        for (size_t i = 0; i < grid->cell_count; i++)
            grid->cells[i].word =
                add_number(&words->names, (uint64_t)grid->cells[i].word + grid->first_index);
}

static void scale_to_depth(Grid *grid) {
    double *totals = allocate(grid->rows.count, sizeof *totals),
           depth = (double)grid->options->depth;
    for (size_t i = 0; i < grid->cell_count; i++)
        totals[grid->cells[i].document] += grid->cells[i].value;
    size_t lost = 0;
    for (MatrixCell *cell = grid->cells; cell < grid->cells + grid->cell_count; cell++) {
        cell->value = cell->value / totals[cell->document] * depth;
        lost += cell->value < 0.5;
    }
    if (lost)
        note("at --depth %zu, %zu of %zu cells round to zero", grid->options->depth, lost,
             grid->cell_count);
    free(totals);
}

static void account_for_rounding(const Grid *grid) {
    size_t changed = 0, lost = 0;
    for (const MatrixCell *cell = grid->cells; cell < grid->cells + grid->cell_count; cell++) {
        changed += !is_whole(cell->value);
        lost += cell->value < 0.5;
    }
    note("--round changed %zu of %zu cells, %zu of them to zero", changed, grid->cell_count, lost);
}

// A table is checked as it lies in its file, and anything else once its lists have named it.
static void settle_axes(Grid *grid) {
    if (grid->is_table)
        check_grid(grid);
    if (grid->options->orientation != AS_FORMAT_HAS_IT)
        grid->orientation = grid->options->orientation;
    if (!grid->cell_count)
        fail("%s has no counts but zeros", grid->path);
    if (grid->orientation == DOCUMENTS_IN_COLUMNS)
        transpose(grid);
    if (grid->rows.count > grid->rows.names.count + SPARE_DOCUMENTS + 10 * grid->cell_count)
        fail("%s claims %zu documents, but has only %zu cell%s for them; is its header right?",
             grid->path, grid->rows.count, grid->cell_count, plural(grid->cell_count));
    apply_name_lists(grid);
    if (!grid->columns.names.count)
        name_words_by_index(grid);
    grid->columns.count = grid->columns.names.count;
    if (!grid->is_table)
        check_grid(grid);
    free(grid->column_blocks);
    free(grid->row_lines);
    names_free(&grid->met);
    names_free(&grid->ignored_columns);
}

void grid_finish(Grid *grid, CountMatrix *matrix) {
    settle_axes(grid);
    if (grid->options->depth)
        scale_to_depth(grid);
    if (grid->options->round)
        account_for_rounding(grid);
    drop_stop_words(grid);
    // The counts are written over the values, never ahead of them.
    *matrix = (CountMatrix){grid->columns.names, grid->rows.names, grid->rows.count, grid->cells,
                            .cell_capacity = grid->cell_capacity};
    for (const MatrixCell *cell = grid->cells; cell < grid->cells + grid->cell_count; cell++)
        if (!count_matrix_add(
                matrix, cell->document, cell->word,
                (uint64_t)(int64_t)(cell->value < 0x1p52 ? cell->value + 0.5 : cell->value)))
            fail("%s: the counts add up to more than the limit of 2^53", grid->path);
    if (!matrix->tokens)
        fail("%s: every count rounds to zero; %s", grid->path,
             grid->options->depth   ? "raise --depth"
             : grid->options->round ? "proportions want --depth N, not --round"
                                    : "all that has counts was left out");
}
