#include "import/grid.h"

#include "base/error.h"
#include "import/check.h"
#include "import/name_list.h"
#include "import/stop_words.h"

// How far a size that a header claims may exceed what the cells bear out.
enum { SPARE_DOCUMENTS = 5000000, SPARE_WORDS = 100000 };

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
