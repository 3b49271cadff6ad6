#include "import/symmetry.h"

#include "base/error.h"

// The same for a cell and for its mirror image.
static uint64_t place_of(const MatrixCell *cell) {
    return (uint64_t)larger(cell->document, cell->word) << 32 | smaller(cell->document, cell->word);
}

static int by_place(const void *a, const void *b) {
    uint64_t first = place_of(a), second = place_of(b);
    return (first > second) - (first < second);
}

// Where a place is listed on both sides of the diagonal, the upper listing is dropped.
static void drop_second_triangle(Grid *grid) {
    MatrixCell *cells = grid->cells;
    qsort(cells, grid->cell_count, sizeof *cells, by_place);
    size_t kept = 0, twice = 0;
    for (size_t i = 0; i < grid->cell_count;) {
        MatrixCell cell = cells[i];
        double sums[2] = {0, 0};
        for (; i < grid->cell_count && place_of(&cells[i]) == place_of(&cell); i++)
            sums[cells[i].document < cells[i].word] += cells[i].value;
        if (sums[0] > 0 && sums[1] > 0 && sums[0] != sums[1])
            fail("%s says 'symmetric', but lists row %u, column %u and its mirror image with "
                 "different values; if both are meant, make its first line say 'general'",
                 grid->path, cell.document + 1, cell.word + 1);
        twice += sums[0] == sums[1];
        cell.value = sums[0] > 0 ? sums[0] : sums[1];
        cells[kept++] = cell;
    }
    grid->cell_count = kept;
    if (twice)
        warning("%s says 'symmetric', but lists %zu cell%s in both triangles; each is taken once",
                grid->path, twice, plural(twice));
}

void mirror_cells(Grid *grid) {
    bool below = false, above = false;
    for (size_t i = 0; i < grid->cell_count; i++) {
        below |= grid->cells[i].document > grid->cells[i].word;
        above |= grid->cells[i].document < grid->cells[i].word;
    }
    if (below && above)
        drop_second_triangle(grid);
    MatrixCell *half = grid->cells;
    size_t count = grid->cell_count;
    grid->cells = NULL;
    grid->cell_count = grid->cell_capacity = 0;
    for (size_t i = 0; i < count; i++) {
        grid_add(grid, half[i].document, half[i].word, half[i].value);
        if (half[i].document != half[i].word)
            grid_add(grid, half[i].word, half[i].document, half[i].value);
    }
    free(half);
}
