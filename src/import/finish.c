#include "import/finish.h"

#include "base/error.h"
#include "import/check.h"
#include "import/meta_out.h"
#include "import/name_list.h"
#include "import/rescale.h"
#include "import/stop_words.h"
#include "import/table_facts.h"
#include "import/taxonomy.h"

// How far a size that a header claims may exceed what the cells bear out.
enum { SPARE_WORDS = 100000 };

static void transpose(Grid *grid) {
    Axis rows = grid->rows;
    grid->rows = grid->columns;
    grid->columns = rows;
    cells_transpose(&grid->cells);
}

static uint32_t add_number(Names *names, uint64_t number) {
    char text[NUMBER_ROOM];
    return names_add(names, text, format_count(text, number));
}

static void name_words_met(CellWalk *block, void *context) {
    Grid *grid = context;
    for (size_t i = 0; i < block->count; i++)
        block->columns[i] =
            add_number(&grid->columns.names, (uint64_t)block->columns[i] + grid->first_index);
}

// A hashed vocabulary may be vast and nearly empty; then only the words that occur are named.
static void name_words_by_index(Grid *grid) {
    Axis *words = &grid->columns;
    if (words->count <= grid->cells.count + SPARE_WORDS)
        for (size_t j = 0; j < words->count; j++)
            add_number(&words->names, j + grid->first_index);
    else
        cells_change(&grid->cells, name_words_met, grid);
}

// A table is checked as it lies in its file, and anything else once its lists have named it.
static void settle_axes(Grid *grid) {
    if (grid->is_table) {
        check_grid(grid);
        drop_counted_facts(grid);
    }
    if (grid->options->orientation != AS_FORMAT_HAS_IT)
        grid->orientation = grid->options->orientation;
    if (!grid->cells.count)
        fail("%s has no counts but zeros", grid->path);
    if (grid->orientation == DOCUMENTS_IN_COLUMNS)
        transpose(grid);
    require_credible_documents(grid);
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

void grid_finish(Grid *grid, CountMatrix *matrix, Output *facts) {
    settle_axes(grid);
    if (grid->part && (grid->options->depth || grid->options->round))
        refuse_logarithms(grid);
    apply_taxonomy(grid);
    if (grid->options->depth)
        scale_to_depth(grid);
    if (grid->options->round)
        account_for_rounding(grid);
    drop_stop_words(grid);
    drop_unlisted_words(grid);
    if (facts)
        write_document_facts(facts, &grid->rows);
    axis_forget_file(&grid->rows);
    axis_forget_file(&grid->columns);
    uint64_t tokens = cells_tokens(&grid->cells);
    *matrix = (CountMatrix){grid->columns.names, grid->rows.names, grid->rows.count, tokens,
                            .store = grid->cells};
    if (tokens > MOST_COUNT)
        fail("%s: the counts add up to more than the limit of 2^53", grid->path);
    if (!matrix->tokens)
        fail("%s: every count rounds to zero; %s", grid->path,
             grid->options->depth   ? "raise --depth"
             : grid->options->round ? "proportions want --depth N, not --round"
                                    : "all that has counts was left out");
}
